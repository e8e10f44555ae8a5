"""A cocotb test of a generated solver, with `wangnet.Core` as its golden model.

pip install . cocotb==1.9.2 cocotbext-axi    # and Icarus Verilog
python examples/golden_model.py
"""

# cocotb and its extensions ship no types.
# mypy: disable-error-code="import-untyped, untyped-decorator"

import sys
import tempfile
from pathlib import Path
from typing import Any

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.runner import get_results, get_runner
from cocotb.triggers import ClockCycles
from cocotb.utils import get_sim_steps
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

import wangnet

CORE = wangnet.Core(name="matcher", size=12, tile="2x2", stream_bits=64)
PERIOD_NS = 10


def jobs() -> list[bytes]:
    """Jobs of many shapes, and one that is a beat short."""
    random = np.random.default_rng(0)
    packets = []
    for turn in range(12):
        shape = random.integers(1, CORE.size + 1, 2)
        costs = np.where(random.random(shape) < 0.2, np.inf, random.integers(0, 1000, shape))
        limit = 300 if turn % 3 == 0 else None
        packets.append(CORE.encode_job(costs, cost_limit=limit, prices=turn % 2 == 0))
    return [*packets, packets[0][:-8]]


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def every_result_and_its_cycles_are_the_models(dut: Any) -> None:
    cocotb.start_soon(Clock(dut.clk, PERIOD_NS, "ns").start())
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.reset)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.reset)
    dut.reset.value = 1
    await ClockCycles(dut.clk, 2)
    dut.reset.value = 0

    for packet in jobs():
        await ClockCycles(dut.clk, 4)
        sent: list[Any] = []
        await source.send(AxiStreamFrame(packet, tx_complete=sent.append))
        result, expected = await sink.recv(), CORE.respond(packet)
        assert bytes(result.tdata) == expected.packet
        elapsed = result.sim_time_end - sent[0].sim_time_start
        assert elapsed == expected.cycles * get_sim_steps(PERIOD_NS, "ns")


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        verilog, top = Path(folder, f"{CORE.name}.v"), f"{CORE.name}_solver"
        verilog.write_text(CORE.verilog())
        runner = get_runner("icarus")
        runner.build(sources=[verilog], hdl_toplevel=top, build_dir=folder)
        results = runner.test(test_module=Path(__file__).stem, hdl_toplevel=top, build_dir=folder)
        tests, failures = get_results(results)
    return int(tests == 0 or failures > 0)


if __name__ == "__main__":
    sys.exit(main())
