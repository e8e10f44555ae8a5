// Clocks the SoC until its firmware ends, or has reported nothing for too long.

#include <cstdio>

#include "Vsim.h"

int main() {
    constexpr long patience = 20'000'000;
    VerilatedContext context;
    Vsim soc{&context};
    for (long quiet = 0; !context.gotFinish(); quiet = soc.reporting ? 0 : quiet + 1) {
        if (quiet > patience) {
            std::fputs("the firmware hangs\n", stderr);
            return 1;
        }
        soc.sys_clk = 0;
        soc.eval();
        soc.sys_clk = 1;
        soc.eval();
    }
}
