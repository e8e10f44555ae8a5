// Clocks the SoC until its firmware ends, or has reported nothing for too long.
//
// With --rest-core, the core's clock stops at the first report. Firmware that no longer uses the core
// then takes the same cycles, in a fraction of the time.

#include <cstdio>
#include <cstring>

#include "Vsim.h"

int main(int count, char **arguments) {
    constexpr long patience = 20'000'000;
    const bool may_rest = count > 1 && std::strcmp(arguments[1], "--rest-core") == 0;
    bool rests = false;
    VerilatedContext context;
    Vsim soc{&context};
    for (long quiet = 0; !context.gotFinish(); quiet = soc.reporting ? 0 : quiet + 1) {
        if (quiet > patience) {
            std::fputs("the firmware hangs\n", stderr);
            return 1;
        }
        rests |= may_rest && soc.reporting;
        soc.sys_clk = soc.core_clk = 0;
        soc.eval();
        soc.sys_clk = 1;
        soc.core_clk = !rests;
        soc.eval();
    }
}
