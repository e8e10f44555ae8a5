// Serves a Verilated core's bus on standard input and output, in native 32-bit words.
//
// A request is a letter and two numbers:
//   'W' address value    'R' address 0 -> value
//   'S' count 0, words   'G' count 0 -> words
//   'P' address mask, limit -> value: reads until the mask's bits are clear, for `limit` kilocycles

#include "axi_master.h"

static uint32_t take() {
    uint32_t word;
    if (std::fread(&word, sizeof word, 1, stdin) != 1) std::exit(0);
    return word;
}

static void give(uint32_t word) { std::fwrite(&word, sizeof word, 1, stdout); }

int main() {
    static AxiMaster bus;
    for (;;) {
        const uint32_t request = take(), first = take(), second = take();
        switch (request) {
        case 'W':
            bus.write(first, second);
            break;
        case 'R':
            give(bus.read(first));
            break;
        case 'S':
            for (uint32_t left = first; left > 0; --left) bus.send(take(), left == 1);
            break;
        case 'G':
            for (uint32_t left = first; left > 0; --left) give(bus.receive());
            break;
        case 'P': {
            const uint64_t deadline = bus.cycle() + uint64_t{take()} * 1000;
            uint32_t value = bus.read(first);
            while ((value & second) && bus.cycle() < deadline) value = bus.read(first);
            give(value);
            break;
        }
        default:
            return 2;
        }
        std::fflush(stdout);
    }
}
