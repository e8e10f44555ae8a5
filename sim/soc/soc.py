"""The simulated SoCs: a VexRiscv, a main RAM and the kit's LiteX module, as Verilog and C headers."""

# LiteX and Migen ship no types.
# mypy: disable-error-code="misc"

import logging
from enum import StrEnum
from pathlib import Path
from typing import Any

import board
import numpy as np
from builds import PORT_BITS
from litedram import modules
from litedram.phy import GENSDRPHY
from litedram.phy.model import BankModel, SDRAMPHYModel
from litex.build.generic_platform import Pins
from litex.build.io import CRG
from litex.build.sim import SimPlatform
from litex.gen import LiteXModule
from litex.soc.cores.uart import UART
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import wishbone
from litex.soc.interconnect.csr import CSRStorage
from litex_boards.platforms import radiona_ulx3s
from migen import (
    Cat,
    ClockDomain,
    ClockDomainsRenamer,
    Display,
    Finish,
    If,
    Memory,
    ResetSignal,
    Signal,
)

RAM_BASE = SoCCore.mem_map["main_ram"]
CHIP = getattr(modules, board.SDRAM_CHIP)


class MainRam(StrEnum):
    """On the chip, which DMA reads over the bus or through a port, or else the board's SDRAM."""

    BUS = "bus"
    PORT = "port"
    DRAM = "DRAM"


class Probe(LiteXModule):
    """Prints each word that the firmware reports, after its cycle."""

    def __init__(self) -> None:
        self.word = CSRStorage(32)
        self.end = CSRStorage()
        cycle = Signal(64)
        self.sync += [
            cycle.eq(cycle + 1),
            If(self.word.re, Display("report %d %d", cycle, self.word.storage)),
            If(self.end.re, Finish()),
        ]


class WidePort(LiteXModule):
    """A second port that reads several words at once, as block RAMs side by side have."""

    def __init__(self, memory: Any, bits: int) -> None:
        self.bus = bus = wishbone.Interface(data_width=bits, address_width=32, bursting=True)
        words = [memory.get_port() for _ in range(bits // memory.width)]
        self.specials += words
        going_on = bus.ack & (bus.cti == wishbone.CTI_BURST_INCREMENTING)
        address = Signal(len(bus.adr))
        self.comb += address.eq(bus.adr + going_on)
        self.comb += [word.adr.eq(address * len(words) + k) for k, word in enumerate(words)]
        self.comb += bus.dat_r.eq(Cat(word.dat_r for word in words))
        self.sync += bus.ack.eq(bus.cyc & bus.stb & (going_on | ~bus.ack))


class Terminal(UART):
    """Prints the code of each letter, and ends the simulation once the firmware waits for a key."""

    def __init__(self) -> None:
        super().__init__(tx_fifo_depth=0, rx_fifo_depth=0)
        self.comb += self.source.ready.eq(1)
        self.sync += [
            If(self.source.valid, Display("letter %d", self.source.data)),
            If(self._rxempty.we, Finish()),
        ]


def add_sdram(soc: Any) -> None:
    chip = CHIP(board.CLOCK_HZ, "1:1")
    # The model's default latency is not that of the board's PHY.
    settings = GENSDRPHY(radiona_ulx3s.Platform().request("sdram"), board.CLOCK_HZ).settings
    soc.sdrphy = SDRAMPHYModel(chip, settings, clk_freq=board.CLOCK_HZ)
    banks = (part for _, part in soc.sdrphy._submodules if isinstance(part, BankModel))
    for number, bank in enumerate(banks):
        (memory,) = (one for one in bank._fragment.specials if isinstance(one, Memory))
        memory.name_override, memory.init = f"bank{number}", [0]
    soc.add_sdram("sdram", soc.sdrphy, chip, l2_cache_size=board.L2_BYTES)


def write(kit: Path, folder: Path, main_ram: MainRam) -> list[str]:
    """Writes the SoC into `folder`, and gives all of its Verilog files."""
    logging.disable(logging.WARNING)
    pins = [(name, 0, Pins(1)) for name in ("sys_clk", "core_clk", "reporting")]
    platform = SimPlatform("SIM", pins)
    soc = SoCCore(
        platform,
        clk_freq=board.CLOCK_HZ,
        integrated_rom_init=[0],
        integrated_main_ram_size=0 if main_ram == MainRam.DRAM else board.RAM_BYTES,
        integrated_main_ram_init=[0],
        with_uart=False,
        with_timer=main_ram == MainRam.DRAM,
        **board.PROCESSOR,
    )
    soc.crg = CRG(platform.request("sys_clk"))
    soc.probe = Probe()
    reporting = soc.probe.word.re
    if main_ram == MainRam.DRAM:
        add_sdram(soc)
        soc.uart = Terminal()
        soc.irq.add("uart")
        reporting |= soc.uart.source.valid
    if main_ram == MainRam.PORT:
        soc.wide_port = WidePort(soc.main_ram.mem, PORT_BITS)
    board.add_solver(soc, kit, soc.wide_port.bus if main_ram == MainRam.PORT else None)
    # The same clock, on a pin of its own so that main.cpp can stop it.
    soc.cd_core = ClockDomain()
    ClockDomainsRenamer("core")(soc.wangnet)
    soc.comb += [
        soc.cd_core.clk.eq(platform.request("core_clk")),
        soc.cd_core.rst.eq(ResetSignal()),
        platform.request("reporting").eq(reporting),
    ]

    soc.finalize()
    fragment = soc.get_fragment()
    platform.finalize(fragment)
    verilog = platform.get_verilog(fragment, name="sim")
    files = {"sim.v": verilog.main_source, **board.headers(soc), **verilog.data_files}
    board.write_files(folder, files)
    return [str(folder / "sim.v"), *(source[0] for source in platform.sources)]


def load(folder: Path, memory: str, contents: bytes, word_bytes: int = 4) -> None:
    """LiteX names the files that the memories start from."""
    words = np.frombuffer(contents + bytes(-len(contents) % word_bytes), f"<u{word_bytes}")
    text = words.astype(f">u{word_bytes}").tobytes().hex("\n", word_bytes)
    (folder / f"sim_{memory}.init").write_text(f"{text}\n")


def load_main_ram(folder: Path, main_ram: MainRam, contents: bytes) -> None:
    if main_ram != MainRam.DRAM:
        load(folder, "main_ram", contents)
        return
    # The banks take turns, each with a row of 16-bit words.
    row_bytes = 2 * CHIP.ncols
    for bank in range(CHIP.nbanks):
        starts = range(bank * row_bytes, len(contents), CHIP.nbanks * row_bytes)
        rows = (contents[start : start + row_bytes] for start in starts)
        load(folder, f"bank{bank}", b"".join(rows), word_bytes=2)
