"""Takes the board's SoC from Verilog to a bitstream, unless it misses its clock."""

import json
import math
import re
import shutil
import sys
from pathlib import Path
from typing import Any

from board import CLOCK_HZ, NAME, SOURCES
from builds import run

PART = "--85k --package CABGA381 --speed 6"
CELLS = {
    "LUTs": "TRELLIS_COMB",
    "flip-flops": "TRELLIS_FF",
    "block RAMs": "DP16KD",
    "DSPs": "MULT18X18D",
}
# A block RAM's data is as late as four LUTs with their wires, which ABC9 counts as so many picoseconds.
RAM_DELAY = 2000


def timed_block_ram(library: str) -> str:
    """Yosys's own cell, with a delay. Without one, the paths from the L2 cache's tags grow too deep."""
    outputs = ((port, bit) for port in "AB" for bit in range(18))
    arcs = "".join(
        f"(posedge CLK{p} => (DO{p}{bit} : 1'bx)) = {RAM_DELAY};\n" for p, bit in outputs
    )
    cells = re.findall(r"^module DP16KD\b.*?^(?=endmodule)", library, re.DOTALL | re.MULTILINE)
    return "".join(f"{cell}specify\n{arcs}endspecify\nendmodule\n" for cell in cells)


def synthesise(folder: Path) -> None:
    run(folder, "yosys -q -p", "write_file cells.v +/ecp5/cells_sim.v")
    (folder / "block_ram.v").write_text(timed_block_ram((folder / "cells.v").read_text()))
    synth = f"synth_ecp5 -abc9 -nowidelut -top {NAME}"
    script = [
        *(f"read_verilog -defer {file}" for file in (folder / SOURCES).read_text().splitlines()),
        f"{synth} -run :map_luts",
        "read_verilog -lib -specify -overwrite block_ram.v",
        f"{synth} -run map_luts: -json {NAME}.json",
    ]
    run(folder, "yosys -q -l yosys.log -p", "; ".join(script))


def summary(report: dict[str, Any]) -> str:
    """What nextpnr's report says of a design that meets its timing."""
    clocks, wanted = report["fmax"].values(), CLOCK_HZ / 1e6
    # A clock that nextpnr cannot derive from the PLL gets a slow default, and would pass.
    own = [
        one["achieved"] for one in clocks if math.isclose(one["constraint"], wanted, rel_tol=1e-3)
    ]
    if not own:
        sys.exit(f"error: nextpnr timed no clock of {wanted:g} MHz")
    for clock in clocks:
        if clock["achieved"] < clock["constraint"]:
            reached = "{achieved:.1f} MHz of {constraint:.1f}".format(**clock)
            sys.exit(f"error: timing is not met, at {reached}; try another --seed")
    used = {name: report["utilization"][cell] for name, cell in CELLS.items()}
    lines = [f"{name:<12}{one['used']:,} of {one['available']:,}" for name, one in used.items()]
    return "\n".join([*lines, f"{'clock':<12}{wanted:g} MHz, with an Fmax of {min(own):.1f}"])


def bitstream(folder: Path, seed: int, file: Path) -> str:
    """Writes `file` from the gateware in `folder`, and gives the summary."""
    print(f"synthesising; the logs are in {folder}", file=sys.stderr)
    synthesise(folder)
    print("placing and routing", file=sys.stderr)
    files = f"--json {NAME}.json --lpf {NAME}.lpf --textcfg {NAME}.config --report timing.json"
    # Its generator sticks at a seed of 0.
    placer = f"--placer static --seed {seed + 1} --timing-allow-fail"
    run(folder, f"yowasp-nextpnr-ecp5 -q -l nextpnr.log {PART} {files} {placer}")
    figures = summary(json.loads((folder / "timing.json").read_text()))
    run(folder, f"yowasp-ecppack --compress {NAME}.config --bit {NAME}.bit")
    shutil.move(folder / f"{NAME}.bit", file)
    return figures
