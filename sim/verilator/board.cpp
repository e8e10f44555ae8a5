// A Verilated iCEBreaker top, with its UART on standard input and output.
// The one argument is the clock cycles in a bit.

#include <poll.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "Vtop.h"

namespace {

class Board {
  public:
    Board(VerilatedContext* context, int bit_cycles) : top{context}, bit_cycles{bit_cycles} {
        top.button = 1;
        top.board_clk = 0;
        hold(true, 8);
        listening = true;
    }

    // Drives the board's input for some bit times.
    void hold(bool level, int bits) {
        top.uart_rx = level;
        for (int cycle = 0; cycle < bits * bit_cycles; ++cycle) {
            top.eval();
            top.board_clk = 1;
            top.eval();
            top.board_clk = 0;
            if (listening) listen();
        }
    }

    void send(uint8_t byte) {
        hold(false, 1);
        for (int bit = 0; bit < 8; ++bit) hold(byte >> bit & 1, 1);
        hold(true, 1);
    }

  private:
    Vtop top;
    int bit_cycles;
    bool listening = false;
    int since_start = -1;
    uint8_t heard = 0;

    // Samples the board's output in the middle of each bit.
    void listen() {
        if (since_start < 0 && top.uart_tx) return;
        if (++since_start % bit_cycles != bit_cycles / 2) return;
        if (since_start / bit_cycles < 9) {
            heard = heard >> 1 | top.uart_tx << 7;
            return;
        }
        since_start = -1;
        if (!top.uart_tx || write(STDOUT_FILENO, &heard, 1) != 1) std::exit(1);
    }
};

}  // namespace

int main(int count, char** arguments) {
    if (count != 2) return 2;
    // Registers and memories start with random bits, so nothing can lean on zeros.
    VerilatedContext context;
    context.randReset(2);
    context.randSeed(1);
    Board board{&context, std::atoi(arguments[1])};
    for (;;) {
        pollfd input{STDIN_FILENO, POLLIN, 0};
        if (poll(&input, 1, 0) <= 0) {
            board.hold(true, 200);
            continue;
        }
        uint8_t bytes[1024];
        const ssize_t length = read(STDIN_FILENO, bytes, sizeof bytes);
        if (length <= 0) return 0;
        for (ssize_t place = 0; place < length; ++place) board.send(bytes[place]);
    }
}
