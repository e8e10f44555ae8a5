"""Times jobs in simulated LiteX SoCs: on their VexRiscv alone, and with a generated core."""

import argparse
import json
import math
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import NamedTuple

import board
import boxes
import builds
import core_tours
import float_tracker
import items
import numpy as np
import soc
import tasks
import tours
from builds import PORT_BITS, SIZE, TILE
from soc import MainRam
from tasks import Answer, Way, Work

# The ways that are checked on each SoC.
DMA_WAYS = [Way.DMA, Way.DMA_POLLED, Way.DMA_RESTARTED]
CHECKED = {
    MainRam.BUS: [Way.FED, Way.FED_INTERRUPT, *DMA_WAYS],
    MainRam.PORT: DMA_WAYS,
    MainRam.DRAM: DMA_WAYS,
}
UNIFORM_MATRICES = {16: 200, 64: 100}
POINTS, POINT_JOBS = 64, 50
CROWD = "MOT20-01"
# The tracker's units in a pixel. Whole pixels are too coarse for the second one's small boxes.
SEQUENCES = {CROWD: 1, "ETH-Bahnhof": 4}
# Parts of the crowd, to show from how many boxes the core pays, and the frames of each.
FEW_BOXES, FEW_FRAMES = (1, 2, 3, 4, 6, 8, 12, 16), 50
# The efforts of the processor and of the core in a short run.
SHORT_EFFORTS = (4, 64)


class Column(NamedTuple):
    heading: str
    on: MainRam
    way: Way


# A table's gains are over its first column.
TABLES = {
    "On-chip RAM": {
        "cpu_cycles": Column("CPU alone", MainRam.BUS, Way.CPU),
        "fed_cycles": Column("CPU feeds", MainRam.BUS, Way.FED),
        "bus_dma_cycles": Column("DMA, 32-bit bus", MainRam.BUS, Way.DMA),
        "dma_cycles": Column(f"DMA, {PORT_BITS}-bit port", MainRam.PORT, Way.DMA),
    },
    "SDRAM": {
        "dram_cpu_cycles": Column("CPU alone", MainRam.DRAM, Way.CPU),
        "dram_dma_cycles": Column("DMA, 32-bit bus", MainRam.DRAM, Way.DMA),
    },
}
TIMED = {key: column for table in TABLES.values() for key, column in table.items()}


def build(kit: Path, folder: Path, main_ram: MainRam) -> None:
    verilog = soc.write(kit, folder, main_ram)
    soc.load(folder, "rom", builds.firmware(kit, folder, ["firmware.c"]))
    builds.simulator(folder, verilog)


def simulate(
    folder: Path, work: Sequence[Work], on: MainRam, way: Way
) -> Iterator[tuple[int, Answer]]:
    """Each task's cycles and answer. Work that overfills the RAM takes several runs."""
    if len(image := tasks.image(work, way, soc.RAM_BASE)) > board.TASK_BYTES:
        yield from simulate(folder, work[: len(work) // 2], on, way)
        yield from simulate(folder, work[len(work) // 2 :], on, way)
        return
    soc.load_main_ram(folder / on, on, image)
    printed = builds.run(folder / on, builds.SIMULATOR, *["--rest-core"] * (way == Way.CPU))
    lines = (line.split() for line in printed.splitlines())
    unsigned = (map(int, line[1:]) for line in lines if line[:1] == ["report"])
    reports = ((cycle, word - (word >> 31 << 32)) for cycle, word in unsigned)
    if (status := next(reports)[1]) != tasks.Status.OK:
        sys.exit(f"error: connecting to the core gave status {status}")
    for number, task in enumerate(work):
        (start, _), (end, status) = next(reports), next(reports)
        pairs, total, interrupts, *entries = (next(reports)[1] for _ in range(3 + task.entries()))
        answer = Answer(status, pairs, total, entries)
        if (fault := task.fault(answer, way)) or interrupts:
            sys.exit(f"error: task {number}: {fault or 'the interrupt stays high'}")
        yield end - start, answer


def measure(folder: Path, name: str, work: Sequence[Work], on: MainRam, way: Way) -> float:
    """The mean cycles of the tasks, once every answer has been checked."""
    print(f"simulating {name}, {way.name}, on the {on}", file=sys.stderr)
    cycles, answers = zip(*simulate(folder, work, on, way), strict=True)
    if frames := [task.detections for task in work if isinstance(task, items.Frame)]:
        share = float_tracker.agreement(frames, [answer.column_of_row for answer in answers], SIZE)
        if share < float_tracker.LEAST_AGREEMENT:
            sys.exit(f"error: only {share:.2%} of the links are those of floating point")
    return round(fmean(cycles), 1)


def print_table(results: dict[str, dict[str, float]]) -> None:
    print("Mean cycles from a matrix or items in RAM to the answer in RAM, simulated.")
    print("Every assignment is optimal, for boxes to within their costs' rounding.")
    if "cpu_error_percent" in (row := results.get("tours", {})):
        errors = (row["cpu_error_percent"], row["core_error_percent"])
        print("Tours have a mean error of {} % by the CPU, and {} % by the core.".format(*errors))
    elif row:
        print("In a short run the tours' efforts are fixed, so their errors differ.")
    for title, table in TABLES.items():
        print(f"\n{title:<20}{'Jobs':>5}", *(f"{one.heading:>18}" for one in table.values()))
        for name, row in results.items():
            cycles = [row[key] for key in table]
            cells = (f"{mean:,.0f} ({cycles[0] / mean:.1f}x)" for mean in cycles)
            print(f"{name:<20}{row['matrices']:>5}", *(f"{cell:>18}" for cell in cells))


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def stride(available: int, wanted: int | None) -> int:
    return math.ceil(available / (wanted or available))


def sequence(file: Path) -> list[boxes.Boxes]:
    try:
        frames = boxes.read(file)
    except (OSError, ValueError) as cause:
        sys.exit(f"error: {file}: {cause}")
    if len(frames) < 2 or max(map(len, frames)) > SIZE:
        sys.exit(f"error: {file}: it needs two frames or more, each of up to {SIZE} boxes")
    return frames


def workloads(count: int | None, random: np.random.Generator) -> dict[str, Sequence[Work]]:
    def some(work: Sequence[Work], usual: int | None = None) -> Sequence[Work]:
        return work[:: stride(len(work), count or usual)]

    works: dict[str, Sequence[Work]] = {
        f"uniform-{side}": tasks.uniform(side, count or usual, random)
        for side, usual in UNIFORM_MATRICES.items()
    }
    works[f"points-{POINTS}"] = items.uniform_points(POINTS, count or POINT_JOBS, random)
    if not (data := os.environ.get("WANGNET_DATA")):
        print("boxes and tours are left out, since WANGNET_DATA is not set", file=sys.stderr)
        return works
    sequences = {name: sequence(Path(data) / f"tracking/{name}.txt") for name in SEQUENCES}
    works[CROWD] = some(tasks.tracking(sequences[CROWD]))
    for name, frames in sequences.items():
        works[f"{name}-boxes"] = some(items.tracking(frames))
        # A tracker needs frames that follow each other, and has no track before the third.
        works[f"{name}-tracker"] = items.frames(frames[: count and count + 2], SEQUENCES[name])
    for number in FEW_BOXES if count is None else ():
        leftmost = [frame[np.argsort(frame[:, 0])[:number]] for frame in sequences[CROWD]]
        works[f"boxes-{number}"] = some(items.tracking(leftmost), FEW_FRAMES)
    return works


def tour_instances() -> list[tours.Instance]:
    if not (data := os.environ.get("WANGNET_DATA")):
        return []
    folder = Path(data) / "tsplib"
    try:
        return tours.instances(folder, SIZE)
    except (OSError, ValueError) as cause:
        sys.exit(f"error: {folder}: {cause}")


def measure_tours(
    folder: Path, tile: str, instances: list[tours.Instance], count: int | None, seed: int
) -> dict[str, float]:
    """The host finds both efforts over many seeds, and the SoC repeats the routes of one."""
    cpu = tours.Search(folder / "kit", folder)
    core = core_tours.Model(tile)
    (cpu_effort, core_effort), errors = SHORT_EFFORTS, {}
    if count is None:
        print("finding the efforts for tours", file=sys.stderr)
        cpu_effort, core_effort = cpu.least_effort(instances), core.least_effort(instances)
        errors["cpu_error_percent"] = round(cpu.error(instances, cpu_effort), 4)
        errors["core_error_percent"] = round(core.error(instances, core_effort), 4)
    chosen, seed = instances[:: stride(len(instances), count)], seed % tours.SEEDS
    alone = [cpu.task(instance.costs, seed, cpu_effort) for instance in chosen]
    jobs = [core.task(instance, seed, core_effort) for instance in chosen]
    cycles = {
        key: measure(folder, "tours", alone if way == Way.CPU else jobs, on, way)
        for key, (_, on, way) in TIMED.items()
    }
    efforts = {"cpu_effort": cpu_effort, "core_effort": core_effort}
    return {"matrices": len(chosen), **cycles, **efforts, **errors}


def main() -> None:
    parser = argparse.ArgumentParser(prog="sim/soc/run", description=__doc__)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--matrices", type=positive, help="so many of each kind, for a short run")
    parser.add_argument("--seed", type=int, default=0, help="of the random matrices and tours")
    parser.add_argument("--tile", default=TILE, help=f"of the core (default: {TILE})")
    options = parser.parse_args()

    random = np.random.default_rng(abs(options.seed))
    works = workloads(options.matrices, random)
    awkward: list[Work] = [*tasks.awkward(random), *tours.awkward(random), *items.awkward(random)]
    # So that the kinds of job follow each other.
    awkward.sort(key=lambda task: task.entries())
    instances = tour_instances()
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        kit = builds.kit(folder, options.tile)
        for on, ways in CHECKED.items():
            print(f"building the SoC with DMA on the {on}", file=sys.stderr)
            build(kit, folder / on, on)
            for way in ways:
                measure(folder, "awkward shapes", awkward, on, way)
        results = {
            name: {"matrices": len(work)}
            | {key: measure(folder, name, work, on, way) for key, (_, on, way) in TIMED.items()}
            for name, work in works.items()
        }
        if instances:
            results["tours"] = measure_tours(
                folder, options.tile, instances, options.matrices, options.seed
            )
    if options.json:
        print(json.dumps(results, indent=2))
    else:
        print_table(results)


if __name__ == "__main__":
    main()
