"""Drives a kit's wrappers through cocotbext-axi in Icarus, with random stalls on every channel.

    python3 sim/wrapper_client.py KIT

KIT is a folder that `wangnet generate` wrote, with the default name and a small solver.
"""

# cocotb and its extensions ship no types.
# mypy: disable-error-code="import-untyped, untyped-decorator"

import logging
import random
import struct
import sys
from itertools import permutations
from pathlib import Path
from typing import Any

import cocotb
from axi_client import header_constants, stalls
from cocotb.clock import Clock
from cocotb.runner import get_results, get_runner
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiStreamBus, AxiStreamSink, AxiStreamSource


class Job:
    """A random square job. Its packet lacks the last row's padding, which TKEEP then says."""

    def __init__(self, beat_bytes: int = 4) -> None:
        side = random.randint(1, 5)
        self.costs = [[random.randrange(200) for _ in range(side)] for _ in range(side)]
        self.packet = b""
        for line in [[side, side, 0xFFFF, 0], *self.costs]:
            self.packet += bytes(-len(self.packet) % beat_bytes)
            self.packet += struct.pack(f"<{len(line)}H", *line)

    def total(self, columns: tuple[int, ...]) -> int:
        return sum(row[column] for row, column in zip(self.costs, columns, strict=True))

    def check(self, result: bytes) -> None:
        side = len(self.costs)
        verdict, total, *columns = struct.unpack(f"<{2 + side}I", result)
        assert verdict == side << 16 and sorted(columns) == list(range(side))
        assert total == self.total(tuple(columns))
        assert total == min(map(self.total, permutations(range(side))))


class Host:
    """The bus models find each interface by its prefix, as a block-design tool does."""

    def __init__(self, dut: Any) -> None:
        self.dut, self.map = dut, header_constants()
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
        dut.aresetn.setimmediatevalue(0)
        cocotb.start_soon(Clock(dut.aclk, 10, "ns").start(start_high=False))

    async def connect(self) -> "Host":
        dut = self.dut
        await ClockCycles(dut.aclk, 2)
        timing = (dut.aclk, dut.aresetn, False)
        self.source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), *timing)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), *timing)
        assert hasattr(self.source.bus, "tkeep") and hasattr(self.sink.bus, "tkeep")
        channels = [self.source, self.sink]
        if hasattr(dut, "irq"):
            self.lite = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), *timing)
            writer, reader = self.lite.write_if, self.lite.read_if
            assert hasattr(writer.bus.aw, "awprot") and hasattr(reader.bus.ar, "arprot")
            channels += [writer.aw_channel, writer.w_channel, writer.b_channel]
            channels += [reader.ar_channel, reader.r_channel]
        for channel in channels:
            channel.set_pause_generator(stalls())
        await self.reset()
        return self

    async def reset(self) -> None:
        for level in (0, 1):
            self.dut.aresetn.value = level
            await ClockCycles(self.dut.aclk, 1)

    async def write(self, register: str, value: int, length: int = 4) -> None:
        word = value.to_bytes(4, "little")[:length]
        await self.lite.write(self.map[f"REG_{register}"], word, prot=random.randrange(8))

    async def read(self, register: str) -> int:
        reply = await self.lite.read(self.map[f"REG_{register}"], 4, prot=random.randrange(8))
        return int.from_bytes(reply.data, "little")

    async def missed(self) -> bool:
        return bool(await self.read("FEED_CONTROL") & self.map["FEED_CONTROL_MISSED_MASK"])

    async def enable_feed(self) -> None:
        await self.write("FEED_CONTROL", self.map["FEED_CONTROL_ENABLE_MASK"])


@cocotb.test(timeout_time=200, timeout_unit="us")
async def streams_pass_through(dut: Any) -> None:
    host = await Host(dut).connect()
    await host.write("IRQ_ENABLE", host.map["IRQ_ENABLE_DONE_MASK"])
    for job in (Job() for _ in range(6)):
        await host.write("COMMAND", host.map["CMD_SOLVE"])
        await host.source.send(job.packet)
        job.check((await host.sink.recv()).tdata)
        await ClockCycles(dut.aclk, 8)
        assert dut.irq.value


@cocotb.test(timeout_time=200, timeout_unit="us")
async def the_feed_moves_jobs_among_other_accesses(dut: Any) -> None:
    host = await Host(dut).connect()
    await host.enable_feed()
    await host.write("FEED_IRQ", host.map["FEED_IRQ_WAITING_MASK"])
    # Neither stream may move while the feed is on.
    await host.source.send(bytes(8))
    for job in (Job() for _ in range(8)):
        await host.write("COMMAND", host.map["CMD_SOLVE"])
        starts = range(0, len(job.packet), 4)
        writes = []
        for start in starts:
            register = "FEED_LAST" if start == starts[-1] else "FEED_BEAT"
            word = int.from_bytes(job.packet[start : start + 4], "little")
            writes += [host.write(register, word), host.write("IRQ_ENABLE", 0)]
        for write in [cocotb.start_soon(write) for write in writes]:
            await write
        while not dut.irq.value:
            await ClockCycles(dut.aclk, 1)
        registers = ["FEED_BEAT", "ID"] * (2 + len(job.costs))
        words = [await read for read in [cocotb.start_soon(host.read(at)) for at in registers]]
        assert set(words[1::2]) == {host.map["EXPECTED_ID"]}
        job.check(b"".join(word.to_bytes(4, "little") for word in words[::2]))
        assert not await host.missed() and not dut.irq.value
    assert host.sink.empty() and not host.source.idle()


@cocotb.test(timeout_time=200, timeout_unit="us")
async def a_missed_beat_never_hangs_the_bus(dut: Any) -> None:
    host = await Host(dut).connect()
    await host.write("FEED_BEAT", 1)
    assert await host.missed()
    await host.enable_feed()
    assert not await host.missed()
    assert await host.read("FEED_BEAT") == 0 and await host.missed()
    await host.enable_feed()
    await host.write("FEED_BEAT", 1, length=2)
    assert await host.missed()
    await host.enable_feed()
    # The first beat is held for a command that never comes. Only the second has to wait.
    await host.write("FEED_BEAT", 1)
    assert not await host.missed()
    for _ in range(20):
        await host.write("FEED_BEAT", 1)
    assert await host.missed()


@cocotb.test(timeout_time=20, timeout_unit="us")
async def a_low_cycle_resets_the_core_and_the_feed(dut: Any) -> None:
    host = await Host(dut).connect()
    registers = ["ROWS", "FEED_IRQ", "FEED_CONTROL"]
    for register in registers:
        await host.write(register, 1)
    assert [await host.read(register) for register in registers] == [1, 1, 1]
    await host.reset()
    assert [await host.read(register) for register in registers] == [0, 0, 0]


@cocotb.test(timeout_time=200, timeout_unit="us")
async def the_solver_takes_jobs_back_to_back(dut: Any) -> None:
    host = await Host(dut).connect()
    jobs = [Job(len(dut.s_axis_tkeep)) for _ in range(12)]
    for job in jobs:
        await host.source.send(job.packet)
    for job in jobs:
        job.check((await host.sink.recv()).tdata)


TESTS = {
    "wangnet_axi": [
        streams_pass_through,
        the_feed_moves_jobs_among_other_accesses,
        a_missed_beat_never_hangs_the_bus,
        a_low_cycle_resets_the_core_and_the_feed,
    ],
    "wangnet_solver_axi": [the_solver_takes_jobs_back_to_back],
}


def main(kit: Path) -> int:
    for top, tests in TESTS.items():
        runner, names = get_runner("icarus"), [test.name for test in tests]
        sources = [kit / "wangnet.v", kit / "wangnet_axi.v"]
        runner.build(sources=sources, hdl_toplevel=top, build_dir=kit / top, always=True)
        report = runner.test(Path(__file__).stem, top, testcase=names, test_dir=kit, seed=1)
        if get_results(report) != (len(tests), 0):
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
