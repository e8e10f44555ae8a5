"""Builds the kit, firmware and simulators, with tools that end the command if they fail."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import litex

HERE = Path(__file__).resolve().parent
SIZE, PORT_BITS = 128, 128
CORE = f"--size {SIZE} --jobs pairs,tours,boxes,points --cost-bits 16 --stream-bits {PORT_BITS}"
# Of the tiles with 16 lanes, this scans a row fastest.
TILE = "1x16"
COMPILER = "riscv64-unknown-elf-gcc -march=rv32im_zicsr -mabi=ilp32 -O2 -Wall -Wextra -Werror"
VERILATOR = "verilator --cc --exe --build -O3 -Wno-fatal -Wno-lint -Wno-style --top-module sim"
# One file of short functions compiles several times faster than Verilator's usual output.
QUICK_BUILD = "--output-split-cfuncs 300 -MAKEFLAGS VM_PARALLEL_BUILDS=0 -MAKEFLAGS OPT_FAST=-O1"
SIMULATOR = "obj_dir/Vsim"


def run(folder: Path, line: str, *arguments: str | Path) -> str:
    command = [*line.split(), *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{done.stdout[-4000:]}{done.stderr[-4000:]}error: {command[0]} failed")
    return done.stdout


def kit(folder: Path, tile: str) -> Path:
    flags = f"generate --no-verify {CORE} -o kit --tile".split()
    run(folder, "env", os.environ["WANGNET"], *flags, tile)
    return folder / "kit"


def firmware(kit: Path, folder: Path, own_sources: Sequence[str]) -> bytes:
    """The ROM's contents, for the SoC whose headers are in `folder`."""
    libraries = Path(litex.__file__).parent / "soc"
    # First, so that other code does not move them in the caches. In this order the tours' busiest
    # arrays share no lines with the stack.
    solvers = [HERE / f"{name}.c" for name in ("cpu_tours", "cpu", "cpu_boxes", "cpu_points")]
    run(
        folder,
        f"{COMPILER} -ffreestanding -nostdlib -I. -o firmware.elf",
        *("-I", kit, "-T", HERE / "firmware.ld"),
        *("-isystem", libraries / "cores/cpu/vexriscv", "-isystem", libraries / "software/include"),
        *solvers,
        kit / "wangnet_tracker.c",
        *(HERE / source for source in own_sources),
    )
    run(folder, "riscv64-unknown-elf-objcopy -O binary firmware.elf firmware.bin")
    return (folder / "firmware.bin").read_bytes()


def simulator(folder: Path, verilog: Sequence[str]) -> None:
    run(folder, f"{VERILATOR} {QUICK_BUILD}", *verilog, HERE / "main.cpp")
