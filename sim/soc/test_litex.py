"""The kit's LiteX module in SoCs that are elaborated, and whose buses alone are simulated.

WANGNET_KIT names a kit with the default name, every kind of job and --stream-bits 128.
"""

# LiteX and Migen ship no types.
# mypy: disable-error-code="misc"

import logging
import os
import runpy
import subprocess
from collections.abc import Callable, Generator
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import board
import numpy as np
import pytest
import soc as simulated
from litex.build.sim import SimPlatform
from litex.gen.fhdl import verilog
from litex.gen.sim import run_simulation
from litex.soc.cores import cpu
from litex.soc.integration.soc import SoCRegion
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import axi, wishbone
from migen import Cat, Instance, Module, Mux, Signal

KIT = Path(os.environ["WANGNET_KIT"])
MODULE = runpy.run_path(str(KIT / "wangnet_litex.py"))
add_solver = MODULE["add_solver"]
logging.disable(logging.WARNING)

RAM_BASE, RAM_BYTES = 0x4000_0000, 256
VERDICT, TOTAL, PAIRS, FIRST_PAIR = 0x0003_0000, 0x0001_2345, [7, 0xFFFF_FFFF, 0x0102], 41
# The flags of the manual, and the values of an item.
BOXES, POINTS, TOUR, FARTHEST_AXIS = 0x04, 0x08, 0x40, 0x30
VALUES = {BOXES: 6, POINTS: 4}


class Job(NamedTuple):
    """Its places and strides count 16-bit values of RAM."""

    rows: int
    columns: int
    flags: int
    first: int
    stride: int
    first_column: int = 0
    column_stride: int = 0

    def header(self) -> list[int]:
        return [self.rows, self.columns, 0x1234, self.flags]

    def lines(self) -> list[range]:
        """The places of the values that follow the header."""
        width = VALUES.get(self.flags & (BOXES | POINTS))
        starts = [self.first + row * self.stride for row in range(self.rows)]
        if width and not self.flags & TOUR:
            starts += [self.first_column + k * self.column_stride for k in range(self.columns)]
        return [range(start, start + (width or self.columns)) for start in starts]

    def check(self, beats: list[int], bits: int, value_at: Callable[[int], int]) -> None:
        values = [beat >> low & 0xFFFF for beat in beats for low in range(0, bits, 16)]
        for line in [self.header(), *([*map(value_at, line)] for line in self.lines())]:
            assert values[: len(line)] == line, self
            del values[: len(line) + -len(line) % (bits // 16)]
        assert not values, self


# An odd start and an odd stride, so that rows begin in either half of a word.
MATRIX = Job(3, 10, 1, first=3, stride=11)
TWO_LISTS = Job(3, 2, BOXES, first=45, stride=9, first_column=2, column_stride=6)


def soc_like(processor: str, coherent_port: Any = None, **options: Any) -> Any:
    """An SoC whose processor has the map and byte order of LiteX's, and needs no sources."""
    model = cpu.CPUS[processor]

    class Outline(cpu.CPU):
        variants, reset_address_check = ("standard",), False
        category, endianness, io_regions = model.category, model.endianness, model.io_regions
        variant, mem_map = "standard", model.mem_map

        def __init__(self, *_: Any) -> None:
            self.reset_address, self.periph_buses = 0, ()
            self.memory_buses: list[Any] = []
            if coherent_port is not None:
                self.dma_bus = coherent_port

    bare = {"integrated_sram_size": 0, "with_uart": False, "with_timer": False, "with_ctrl": False}
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(cpu.CPUS, "outline", Outline)
        # LiteX adds the processor's map to that of the class.
        patch.setattr(SoCCore, "mem_map", dict(SoCCore.mem_map))
        cpu_type = None if model is cpu.CPUNone else "outline"
        return SoCCore(SimPlatform("SIM", []), 100e6, cpu_type=cpu_type, **bare, **options)


def add_ram(soc: Any, bits: int) -> Any:
    """RAM that follows bursts, behind the coherent port if there is one, and otherwise on the bus."""
    bus = wishbone.Interface(data_width=bits, address_width=32, bursting=True)
    soc.ram = wishbone.SRAM(RAM_BYTES, bus=bus)
    if not hasattr(soc.cpu, "dma_bus"):
        soc.bus.add_slave("main_ram", bus, SoCRegion(RAM_BASE, RAM_BYTES))
    elif isinstance(soc.cpu.dma_bus, axi.AXIInterface):
        soc.bridge = axi.AXI2Wishbone(soc.cpu.dma_bus, bus)
    else:
        soc.comb += soc.cpu.dma_bus.connect(bus)
    return soc.ram.mem


def settings(job: Job, base: int, registers: list[Any]) -> list[Any]:
    rows, columns, limit, flags = job.header()
    words = [rows | columns << 16, limit | flags << 16, base + 2 * job.first, job.stride]
    words += [base + 2 * job.first_column, job.column_stride]
    return [register.eq(word) for register, word in zip(registers, words, strict=True)]


def run_job(soc: Any, memory: Any, job: Job = MATRIX) -> int:
    """Plays the processor and the core, checks all that DMA moves, and gives the job's cycles."""
    halves = np.arange(RAM_BYTES // 2) * 257 + 0x100
    order = ">" if soc.cpu.endianness == "big" else "<"
    # A LiteX bus carries each 32-bit word by value, and a wider one has the first in its low bits.
    words = np.frombuffer(halves.astype(f"{order}u2").tobytes(), f"{order}u4").astype("<u4")
    lines = words.reshape(-1, memory.width // 32)
    memory.init = [int.from_bytes(line.tobytes(), "little") for line in lines]
    solver, beats, stored = soc.wangnet, [], bytearray()
    jobs, results = solver.reader.source, solver.writer.sink
    cycles = 0

    def play() -> Generator[Any, Any, None]:
        nonlocal cycles
        csrs = (solver.shape, solver.terms, solver.costs, solver.stride)
        csrs_of_items = (solver.column_items, solver.column_stride)
        yield settings(job, RAM_BASE, [csr.storage for csr in (*csrs, *csrs_of_items)])
        yield solver.pairs.storage.eq(RAM_BASE + 4 * FIRST_PAIR)
        yield jobs.ready.eq(1)
        yield from solver.control.write(1)
        while not ((yield jobs.valid) and (yield jobs.last)):
            yield
            cycles += 1
            assert cycles < 500, "the job does not end"
            if (yield jobs.valid):
                beats.append((yield jobs.data))
        for word in [VERDICT, TOTAL, *PAIRS]:
            yield [results.valid.eq(1), results.data.eq(word), results.last.eq(word == PAIRS[-1])]
            for _ in range(50):
                yield
                if (yield results.ready):
                    break
        yield results.valid.eq(0)
        yield
        assert (yield solver.ev.done.pending)
        assert ((yield solver.verdict.status), (yield solver.total.status)) == (VERDICT, TOTAL)
        for line in range(memory.depth):
            stored.extend((yield memory[line]).to_bytes(memory.width // 8, "little"))

    soc.finalize()
    without_core = {Instance: SimpleNamespace(lower=lambda _: Module())}
    run_simulation(soc, play(), special_overrides=without_core)

    job.check(beats, len(jobs.data), halves.item)
    words[FIRST_PAIR : FIRST_PAIR + len(PAIRS)] = PAIRS
    assert np.frombuffer(stored, "<u4").tolist() == words.tolist()
    return cycles


@pytest.mark.parametrize("bus_bits", [32, 64])
def test_dma_reaches_wider_memory_on_a_bursting_bus(bus_bits: int) -> None:
    soc = soc_like("vexriscv", bus_data_width=bus_bits, bus_bursting=True)
    add_solver(soc)
    run_job(soc, add_ram(soc, 64))


def test_dma_bursts_where_the_bus_allows_it() -> None:
    def cycles(bursting: bool) -> int:
        soc = soc_like("vexriscv", bus_bursting=bursting)
        add_solver(soc)
        return run_job(soc, add_ram(soc, 32))

    # Each word of a row but the first saves a cycle.
    assert cycles(True) + MATRIX.rows * (MATRIX.columns // 2 - 1) <= cycles(False)


@pytest.mark.parametrize(("with_port", "job"), [(False, TWO_LISTS), (True, MATRIX)])
def test_dma_suits_a_big_endian_processor(with_port: bool, job: Job) -> None:
    soc = soc_like("mor1kx", bus_bursting=True)
    memory = add_ram(soc, 32)
    if with_port:
        soc.wide_port = simulated.WidePort(memory, 128)
    add_solver(soc, soc.wide_port.bus if with_port else None)
    run_job(soc, memory, job)


def test_dma_bursts_only_on_a_port_that_says_it_can() -> None:
    soc = soc_like("vexriscv")
    memory = add_ram(soc, 32)
    port = wishbone.Interface(data_width=128, address_width=32)
    soc.wide_port = simulated.WidePort(memory, 256)
    soc.converter = wishbone.Converter(port, soc.wide_port.bus)
    add_solver(soc, port)
    run_job(soc, memory)


def read_jobs(bits: int, jobs: list[Job], stalls: float) -> list[int]:
    """Checks the reader alone, on a memory that trusts its tags. Gives each job's longest hold of the bus."""
    bus, registers = MODULE["bus_of"](bits), [Signal(32) for _ in range(6)]
    parts = MODULE["lines_of"](*registers[:2], registers[2:4], registers[4:])
    reader = MODULE["JobReader"](bus, *registers[:2], parts, "little")
    places, random, holds = bits // 16, np.random.default_rng(0), []
    # Each value is its own place. In a burst, the memory counts the addresses itself.
    address, going_on = Signal(len(bus.adr)), bus.cti == wishbone.CTI_BURST_INCREMENTING
    reader.sync += address.eq(Mux(bus.ack & going_on, address + 1, bus.adr))
    reader.sync += bus.ack.eq(bus.stb & (going_on | ~bus.ack))
    reader.comb += bus.dat_r.eq(Cat((address * places + k)[:16] for k in range(places)))

    def play(job: Job) -> Generator[Any, Any, None]:
        beats, fetched, hold, beat = [], set(), 0, reader.source
        holds.append(0)
        yield [*settings(job, 0, registers), reader.start.eq(1)]
        for _ in range(2000):
            yield beat.ready.eq(int(random.random() >= stalls))
            yield
            yield reader.start.eq(0)
            hold = hold + 1 if (yield bus.cyc) else 0
            holds[-1] = max(holds[-1], hold)
            if hold:
                fetched.add((yield bus.adr))
            if (yield beat.valid & beat.ready):
                beats.append((yield beat.data))
                if (yield beat.last):
                    break
        else:
            pytest.fail(f"{job} does not end")
        job.check(beats, bits, lambda place: place & 0xFFFF)
        assert fetched == {place // places for line in job.lines() for place in line}, job

    def play_all() -> Generator[Any, Any, None]:
        for job in jobs:
            yield from play(job)

    run_simulation(reader, play_all())
    return holds


@pytest.mark.parametrize("bits", [32, 64, 128, 256])
def test_dma_reads_two_lists_at_any_stride_and_alignment(bits: int) -> None:
    jobs = [Job(0, 0, BOXES, 1, 6), Job(2, 0, 0, 1, 6), Job(0, 2, POINTS, 9, 4, 3, 5)]
    jobs += [Job(2, 0, BOXES, 1, 6), Job(3, 3, POINTS | FARTHEST_AXIS | TOUR, 7, 5, 90, 4)]
    for number, gap in enumerate([0, 0, 1, 2, 5, 11, 18, 70_001]):
        kind = BOXES if number % 3 else POINTS
        jobs.append(Job(3, 2, kind, 500 + number, VALUES[kind] + gap, 7 * number, VALUES[kind]))
    read_jobs(bits, jobs, stalls=0.4)


def test_a_plain_array_is_read_in_long_bursts_that_still_give_way() -> None:
    assert read_jobs(32, [Job(30, 0, BOXES, 0, 6)], stalls=0) == [MODULE["LONGEST_BURST"] + 1]


def test_the_csrs_of_items_follow_the_released_ones() -> None:
    soc = soc_like("vexriscv")
    add_solver(soc)
    soc.finalize()
    released = "shape terms costs stride pairs control busy verdict total"
    names = f"{released} ev_status ev_pending ev_enable column_items column_stride"
    assert [csr.name for csr in soc.csr_regions["wangnet"].obj] == names.split()


def add_dram(soc: Any, own_port: bool, l2_cache: bool) -> None:
    """Leaves what add_sdram does on the SoC, without LiteDRAM."""
    soc.cpu.memory_buses += [axi.AXIInterface()] * own_port
    if l2_cache:
        soc.l2_cache = wishbone.Cache(16, wishbone.Interface(), wishbone.Interface())


@pytest.mark.parametrize("interface", [wishbone.Interface, axi.AXIInterface])
def test_dma_takes_the_coherent_port(interface: Any) -> None:
    soc = soc_like("naxriscv", interface(data_width=64, address_width=32), bus_bursting=True)
    add_dram(soc, own_port=True, l2_cache=True)
    soc.bus.add_master("processor", wishbone.Interface())
    add_solver(soc)
    run_job(soc, add_ram(soc, 64))


def test_an_l2_cache_that_the_processor_passes_by_is_refused_in_either_order() -> None:
    early, late = soc_like("vexriscv_smp"), soc_like("vexriscv_smp")
    add_dram(early, own_port=True, l2_cache=True)
    with pytest.raises(ValueError, match="--with-coherent-dma"):
        add_solver(early)
    add_solver(late)
    add_dram(late, own_port=True, l2_cache=True)
    with pytest.raises(ValueError, match="--with-coherent-dma"):
        late.finalize()


@pytest.mark.parametrize(("own_port", "l2_cache"), [(True, False), (False, True)])
def test_dram_that_both_see_alike_is_accepted(own_port: bool, l2_cache: bool) -> None:
    soc = soc_like("vexriscv_smp")
    add_dram(soc, own_port, l2_cache)
    add_solver(soc)
    soc.finalize()
    assert "wangnet" in soc.bus.masters


@pytest.mark.parametrize(
    ("options", "complaint"),
    [({"bus_bursting": True}, "bus_bursting"), ({"bus_data_width": 128}, "128 bits")],
)
def test_an_axi_lite_bus_that_cannot_work_is_refused(options: Any, complaint: str) -> None:
    soc = soc_like("vexriscv", bus_standard="axi-lite", **options)
    with pytest.raises(ValueError, match=complaint):
        add_solver(soc)


@pytest.mark.parametrize(
    ("processor", "origin"),
    [
        ("vexriscv", 0x8000_0000),
        ("rocket", 0x1201_0000),
        ("neorv32", 0xF001_0000),
        ("cva6", 0x8001_0000),
        ("zynq7000", 0x4001_0000),
        ("zynqmp", 0xA001_0000),
        ("None", 0x0001_0000),
    ],
)
def test_the_window_is_clear_of_the_csrs(processor: str, origin: int) -> None:
    soc = soc_like(processor)
    add_solver(soc)
    soc.finalize()
    assert soc.bus.regions["wangnet_window"].origin == origin


def test_the_window_is_clear_of_regions_that_are_only_named_or_only_linked() -> None:
    soc = soc_like("vexriscv")
    soc.bus.add_region("plic", SoCRegion(0x8000_0000, 0x1000, cached=False, linker=True))
    soc.mem_map["ethmac"] = 0x8000_1000
    add_solver(soc)
    assert soc.bus.regions["wangnet_window"].origin == 0x8000_2000


def test_the_map_can_place_the_window() -> None:
    soc = soc_like("vexriscv")
    soc.mem_map["wangnet_window"] = 0x9000_0000
    add_solver(soc)
    assert soc.bus.regions["wangnet_window"].origin == 0x9000_0000


@pytest.mark.parametrize(
    ("compiler", "barrier"),
    [
        ("arm-none-eabi-gcc -mcpu=cortex-a9", "dsb sy"),
        ("arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb", "dsb sy"),
        ("riscv64-unknown-elf-gcc", "fence iorw, iorw"),
    ],
)
def test_the_fence_orders_memory_against_devices(
    compiler: str, barrier: str, tmp_path: Path
) -> None:
    soc = soc_like("vexriscv")
    add_solver(soc)
    soc.finalize()
    (tmp_path / "generated").mkdir()
    for name, text in board.headers(soc).items():
        (tmp_path / name).write_text(text)
    (tmp_path / "system.h").write_text("void flush_cpu_dcache(void);\n")
    program = '#include "wangnet_litex.h"\nvoid fence(void) { wangnet_dma_fence(); }\n'
    flags = "-std=c99 -O1 -ffreestanding -Wall -Werror -S -xc -o - - -I."
    command = [*compiler.split(), *flags.split(), f"-I{KIT}"]
    assert barrier in subprocess.check_output(command, cwd=tmp_path, input=program, text=True)


def test_the_simulated_soc_needs_no_regular_comb(
    monkeypatch: pytest.MonkeyPatch, tmp_path: Path
) -> None:
    """LiteX's source has dropped that option since its release."""
    convert = verilog.convert

    def convert_without(*arguments: Any, **options: Any) -> Any:
        assert "regular_comb" not in options
        return convert(*arguments, **options)

    monkeypatch.setattr(verilog, "convert", convert_without)
    assert (
        "wangnet_axi" in Path(simulated.write(KIT, tmp_path, simulated.MainRam.BUS)[0]).read_text()
    )
