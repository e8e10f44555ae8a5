"""Drives a generated core through cocotbext-axi in Icarus, with random stalls on every channel.

    python3 sim/axi_client.py KIT

KIT is a folder that `wangnet generate` wrote, with the default name.
"""

# cocotb and its extensions ship no types.
# mypy: disable-error-code="import-untyped, untyped-decorator"

import logging
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.runner import get_results, get_runner
from cocotb.triggers import ClockCycles, with_timeout
from cocotbext.axi import (
    AxiLiteBus,
    AxiLiteMaster,
    AxiResp,
    AxiStreamBus,
    AxiStreamSink,
    AxiStreamSource,
)
from cocotbext.axi.axil_channels import AxiLiteAWTransaction, AxiLiteWTransaction

LOADS = ["COSTS", "ROW_POTENTIALS", "COLUMN_POTENTIALS", "GAINS", "SCHEDULES", "FEEDBACK"]
READS = ["ROW_POTENTIALS", "COLUMN_POTENTIALS", "GAINS"]


def stalls() -> Iterator[bool]:
    """Spells of full speed, of light stalling and of heavy stalling."""
    while True:
        share = random.choice([0.0, 0.3, 0.7])
        yield from (random.random() < share for _ in range(40))


def header_constants() -> dict[str, int]:
    header = Path("wangnet_registers.h").read_text()
    defines = re.findall(r"#define WANGNET_(\w+) +(\w+)u$", header, re.MULTILINE)
    return {name: int(value, 0) for name, value in defines}


class Host:
    """The third-party bus models. It knows the register map only from the kit's C header."""

    def __init__(self, dut: Any) -> None:
        self.map = header_constants()
        self.dut = dut
        self.listening = False
        logging.getLogger("cocotb.wangnet").setLevel(logging.ERROR)
        dut.reset.setimmediatevalue(1)
        cocotb.start_soon(Clock(dut.clk, 10, "ns").start(start_high=False))

    async def connect(self) -> "Host":
        dut = self.dut
        await ClockCycles(dut.clk, 2)
        self.lite = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), dut.clk, dut.reset)
        self.source, self.sink = (
            end(AxiStreamBus.from_prefix(dut, prefix), dut.clk, dut.reset, byte_lanes=1)
            for end, prefix in [(AxiStreamSource, "s_axis"), (AxiStreamSink, "m_axis")]
        )
        writer, reader = self.lite.write_if, self.lite.read_if
        for channel in [
            *(writer.aw_channel, writer.w_channel, writer.b_channel),
            *(reader.ar_channel, reader.r_channel, self.source),
        ]:
            channel.set_pause_generator(stalls())
        self.sink.set_pause_generator(stall or not self.listening for stall in stalls())
        await self.reset()
        return self

    async def reset(self) -> None:
        self.dut.reset.value = 1
        await ClockCycles(self.dut.clk, 1)
        self.dut.reset.value = 0
        self.source.clear()
        self.sink.clear()
        await ClockCycles(self.dut.clk, 1)

    async def write_at(self, offset: int, value: int, length: int = 4) -> None:
        response = await self.lite.write(offset, value.to_bytes(4, "little")[:length])
        assert response.resp == AxiResp.OKAY

    async def write_nothing(self, offset: int, value: int) -> None:
        """A write with no strobes. The master cannot make one, so this borrows its channels."""
        writer = self.lite.write_if
        await writer.aw_channel.send(AxiLiteAWTransaction(awaddr=offset))
        await writer.w_channel.send(AxiLiteWTransaction(wdata=value, wstrb=0))
        assert int((await writer.b_channel.recv()).bresp) == AxiResp.OKAY

    async def read_at(self, offset: int) -> int:
        response = await self.lite.read(offset, 4)
        assert response.resp == AxiResp.OKAY
        return int.from_bytes(response.data, "little")

    async def write(self, register: str, value: int) -> None:
        await self.write_at(self.map[f"REG_{register}"], value)

    async def read(self, register: str) -> int:
        return await self.read_at(self.map[f"REG_{register}"])

    async def command(self, name: str) -> None:
        await self.write("COMMAND", self.map[f"CMD_{name}"])

    async def finish(self) -> int:
        """Waits until the core is idle, and gives its error bits."""
        while (status := await self.read("STATUS")) & self.map["STATUS_BUSY_MASK"]:
            pass
        return status & self.map["STATUS_ERRORS_MASK"]

    async def receive(self) -> list[int]:
        self.listening = True
        frame = await with_timeout(self.sink.recv(), 5, "us")
        self.listening = False
        return list(frame.tdata)

    async def start(self, packets: list[list[int]], iterations: int) -> None:
        """Loads a square problem and starts a run."""
        for register in ["ROWS", "COLUMNS"]:
            await self.write(register, len(packets[1]))
        await self.write("ITERATIONS", iterations)
        # As from a DMA engine, every packet is on offer before its command.
        for packet in packets:
            await self.source.send(packet)
        for load in LOADS:
            await self.command(f"LOAD_{load}")
            assert await self.finish() == 0
        await self.command("RUN")

    async def results(self) -> list[list[int]]:
        packets = []
        for read in READS:
            await self.finish()
            await self.command(f"READ_{read}")
            packets.append(await self.receive())
        await self.finish()
        return packets


def problem(side: int) -> list[list[int]]:
    """Random packets for the six loads, with potentials below 1 and gains below 16."""
    beats_and_bits = [
        (side * ((side + 1) // 2), 32),
        (side, 12),
        (side, 12),
        (side, 16),
        (side, 24),
    ]
    packets = [[random.getrandbits(bits) for _ in range(beats)] for beats, bits in beats_and_bits]
    return [*packets, [0] * side]


@cocotb.test(timeout_time=800, timeout_unit="us")
async def the_models_vectors_hold(dut: Any) -> None:
    """The kit's vectors, with all their misuse and resets, as far as the ports show them."""
    host = await Host(dut).connect()
    vectors = Path("wangnet_vectors.txt").read_text()
    steps = re.findall(r"^([A-Z])([0-9a-f\s]*)", vectors, re.MULTILINE)
    assert steps[-1][0] == "E"
    for place, (letter, text) in enumerate(steps):
        match letter, [int(number, 16) for number in text.split()]:
            case "X", []:
                await host.reset()
            case "W", [offset, value, 0]:
                await host.write_nothing(offset, value)
            case "W", [offset, value, strobes]:
                await host.write_at(offset, value, strobes.bit_length())
            case "R", [offset, value]:
                assert await host.read_at(offset) == value, f"step {place}"
            case "S", [1, _, *words]:
                await host.source.send(words)
                await host.source.wait()
            case "G", [_, *words]:
                assert await host.receive() == words, f"step {place}"
            case "A", _:
                await ClockCycles(dut.clk, 1)
                while not dut.irq.value:
                    await ClockCycles(dut.clk, 1)
            case "Q", [cycles]:
                await ClockCycles(dut.clk, cycles)
                assert not dut.irq.value, f"step {place}"
            case _:
                # Iterations are inside the core, and this source ends every packet with TLAST.
                assert letter in "TSE"
    assert host.sink.empty()


@cocotb.test(timeout_time=100, timeout_unit="us")
async def overlapping_misuse_leaves_a_run_alone(dut: Any) -> None:
    host = await Host(dut).connect()
    packets = problem(host.map["SIZE"])
    await host.start(packets, 40)
    undisturbed = await host.results()
    assert undisturbed[0] != packets[1]

    await host.start(packets, 40)
    settings = ["ROWS", "COLUMNS", "ITERATIONS", "DYNAMICS", "TOLERANCE", "COMMAND"]
    writes = [cocotb.start_soon(host.write(register, 1)) for register in settings * 2]
    reads = [cocotb.start_soon(host.read(register)) for register in ["ID", "ITERATIONS"] * 8]
    await host.source.send([random.getrandbits(32) for _ in range(9)])
    for write in writes:
        await write
    assert [await read for read in reads] == [host.map["EXPECTED_ID"], 40] * 8
    assert await host.finish() == host.map["STATUS_BUSY_WRITE_MASK"]
    assert host.source.idle()
    assert await host.results() == undisturbed


@cocotb.test(timeout_time=200, timeout_unit="us")
async def a_reset_at_any_moment_recovers(dut: Any) -> None:
    host = await Host(dut).connect()
    packets = problem(host.map["SIZE"])
    await host.start(packets, 3)
    undisturbed = await host.results()
    for command in ["RUN", "LOAD_COSTS", "READ_GAINS"] * 3:
        await host.write("ITERATIONS", host.map["MOST_ITERATIONS"])
        await host.command(command)
        if command == "LOAD_COSTS":
            await host.source.send(problem(host.map["SIZE"])[0])
        await ClockCycles(dut.clk, random.randint(1, 80 if command == "RUN" else 12))
        await host.reset()
        assert await host.read("STATUS") == 0
        await host.start(packets, 3)
        assert await host.results() == undisturbed


def main(kit: Path) -> int:
    runner = get_runner("icarus")
    runner.build(
        sources=[kit / "wangnet.v"], hdl_toplevel="wangnet", build_dir=kit / "cocotb", always=True
    )
    report = runner.test(
        test_module=Path(__file__).stem, hdl_toplevel="wangnet", test_dir=kit, seed=1
    )
    tests, failures = get_results(report)
    return int(tests == 0 or failures > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
