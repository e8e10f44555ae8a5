"""The kit's LiteX module in SoCs that are elaborated, and whose buses alone are simulated.

WANGNET_KIT names a kit with the default name and --stream-bits 128.
"""

# LiteX and Migen ship no types.
# mypy: disable-error-code="misc"

import logging
import os
import runpy
import subprocess
from collections.abc import Generator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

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
from migen import Instance, Module

KIT = Path(os.environ["WANGNET_KIT"])
add_solver = runpy.run_path(str(KIT / "wangnet_litex.py"))["add_solver"]
logging.disable(logging.WARNING)

RAM_BASE, RAM_BYTES = 0x4000_0000, 256
# An odd start and an odd stride, so that rows begin in either half of a word.
ROWS, COLUMNS, STRIDE, FIRST_COST, FIRST_PAIR = 3, 10, 11, 3, 41
HEADER = [ROWS, COLUMNS, 0x1234, 1]
VERDICT, TOTAL, PAIRS = 0x0003_0000, 0x0001_2345, [7, 0xFFFF_FFFF, 0x0102]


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


def run_job(soc: Any, memory: Any) -> int:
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
        yield solver.shape.storage.eq(HEADER[0] | HEADER[1] << 16)
        yield solver.terms.storage.eq(HEADER[2] | HEADER[3] << 16)
        yield solver.costs.storage.eq(RAM_BASE + 2 * FIRST_COST)
        yield solver.stride.storage.eq(STRIDE)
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

    places = len(jobs.data) // 16
    values = [beat >> 16 * place & 0xFFFF for beat in beats for place in range(places)]
    rows = [halves[FIRST_COST + row * STRIDE :][:COLUMNS].tolist() for row in range(ROWS)]
    for line in [HEADER, *rows]:
        assert values[: len(line)] == line
        del values[: len(line) + -len(line) % places]
    assert not values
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
    assert cycles(True) + ROWS * (COLUMNS // 2 - 1) <= cycles(False)


@pytest.mark.parametrize("with_port", [False, True])
def test_dma_suits_a_big_endian_processor(with_port: bool) -> None:
    soc = soc_like("mor1kx", bus_bursting=True)
    memory = add_ram(soc, 32)
    if with_port:
        soc.wide_port = simulated.WidePort(memory, 128)
    add_solver(soc, soc.wide_port.bus if with_port else None)
    run_job(soc, memory)


def test_dma_bursts_only_on_a_port_that_says_it_can() -> None:
    soc = soc_like("vexriscv")
    memory = add_ram(soc, 32)
    port = wishbone.Interface(data_width=128, address_width=32)
    soc.wide_port = simulated.WidePort(memory, 256)
    soc.converter = wishbone.Converter(port, soc.wide_port.bus)
    add_solver(soc, port)
    run_job(soc, memory)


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
    for name, text in simulated.headers(soc).items():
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
    assert "wangnet_axi" in Path(simulated.write(KIT, tmp_path, None)[0]).read_text()
