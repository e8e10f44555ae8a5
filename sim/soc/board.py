"""LiteX's own target for the ULX3S 85F, with the kit's solver, and what its simulated twin shares."""

import logging
import runpy
from pathlib import Path
from typing import Any

import numpy as np
from litedram.init import get_sdram_phy_c_header
from litex.soc.integration import export
from litex_boards.targets.radiona_ulx3s import BaseSoC

NAME, CLOCK_HZ, SOURCES = "ulx3s", 50_000_000, "sources.txt"
SDRAM_CHIP, L2_BYTES = "MT48LC16M16", 8 << 10
# Code and the processor's working arrays are on the chip, so only the jobs wait for DRAM.
PROCESSOR = {
    "cpu_type": "vexriscv",
    "bus_bursting": True,
    "integrated_rom_size": 64 << 10,
    "integrated_sram_size": 128 << 10,
}
# Firmware uses so much of main RAM: first for tasks, and the rest for the tracker.
RAM_BYTES = 4 << 20
TASK_BYTES = RAM_BYTES - (32 << 10)


def add_solver(soc: Any, kit: Path, port: Any = None) -> None:
    runpy.run_path(str(kit / "wangnet_litex.py"))["add_solver"](soc, port)
    soc.add_constant("TASK_BYTES", TASK_BYTES)
    # They take the same places whatever else an SoC has, so one image runs on the board and its twin.
    for name in ("wangnet", "sdram", "timer0", "uart"):
        soc.csr.add(name)


def headers(soc: Any) -> dict[str, str]:
    """The files by which firmware knows a finalized SoC."""
    csr_base, has_sdram = soc.mem_regions["csr"].origin, hasattr(soc, "sdram")
    files = {
        "generated/csr.h": export.get_csr_header(
            soc.csr_regions, soc.constants, csr_base, with_access_functions=has_sdram
        ),
        "generated/mem.h": export.get_mem_header(soc.mem_regions),
        "generated/soc.h": export.get_soc_header(soc.constants),
        "generated/regions.ld": export.get_linker_regions(soc.mem_regions),
    }
    if has_sdram:
        sdram = soc.sdram.controller.settings
        files["generated/sdram_phy.h"] = get_sdram_phy_c_header(sdram.phy, sdram.timing, sdram.geom)
    return files


def write_files(folder: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def elaborate(kit: Path) -> Any:
    logging.disable(logging.WARNING)
    soc = BaseSoC(
        device="LFE5U-85F",
        sys_clk_freq=CLOCK_HZ,
        sdram_module_cls=SDRAM_CHIP,
        l2_size=L2_BYTES,
        **PROCESSOR,
    )
    add_solver(soc, kit)
    soc.finalize()
    return soc


def write_gateware(soc: Any, firmware: bytes, folder: Path) -> None:
    """The Verilog with the firmware in its ROM, the pins, and a list of all Verilog files."""
    soc.rom.mem.init = np.frombuffer(firmware + bytes(-len(firmware) % 4), "<u4").tolist()
    soc.build(build_dir=str(folder), build_name=NAME, run=False)
    write_files(folder, {SOURCES: "".join(f"{source[0]}\n" for source in soc.platform.sources)})
