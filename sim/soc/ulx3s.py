"""Builds LiteX's target for the ULX3S 85F with a generated core, and firmware that prints a table."""

import argparse
import sys
from pathlib import Path

import board
import builds
import route
import soc

FIRMWARE = ["table.c", "table_inputs.c", "table_totals.c"]
# As table.c prints it.
SUCCESS = "Every answer passed its checks."


def write(kit: Path, folder: Path) -> bytes:
    """Writes the firmware and the gateware into `folder`, and gives the ROM's contents."""
    target = board.elaborate(kit)
    board.write_files(folder / "firmware", board.headers(target))
    firmware = builds.firmware(kit, folder / "firmware", FIRMWARE)
    board.write_gateware(target, firmware, folder / "gateware")
    return firmware


def simulate(kit: Path, folder: Path, firmware: bytes) -> str:
    """What the firmware prints on the board's twin, until it waits for a key."""
    builds.simulator(folder, soc.write(kit, folder, soc.MainRam.DRAM))
    soc.load(folder, "rom", firmware)
    lines = (line.split() for line in builds.run(folder, builds.SIMULATOR).splitlines())
    return "".join(chr(int(line[1])) for line in lines if line[:1] == ["letter"]).replace("\r", "")


def seed(text: str) -> int:
    if not 0 <= int(text) <= 1_000_000:
        raise argparse.ArgumentTypeError("it must be from 0 to 1000000")
    return int(text)


def output_folder(path: Path) -> Path:
    folder = path.resolve()
    if any(letter.isspace() for letter in str(folder)):
        sys.exit(f"error: {folder}: LiteX's scripts cannot take a path with a space")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as cause:
        sys.exit(f"error: {folder}: {cause.strerror}")
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(prog="sim/soc/ulx3s", description=__doc__)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="for all files"
    )
    parser.add_argument("--seed", type=seed, default=0, help="of the placement")
    parser.add_argument("--tile", default=builds.TILE, help="of the core (default: %(default)s)")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--no-route", action="store_true", help="stop at Verilog and firmware")
    instead.add_argument(
        "--simulate", action="store_true", help="run the firmware on LiteX's SDRAM model instead"
    )
    options = parser.parse_args()

    folder = output_folder(options.output)
    kit = builds.kit(folder, options.tile)
    firmware = write(kit, folder)
    if options.simulate:
        print("simulating the firmware", file=sys.stderr)
        print(printed := simulate(kit, folder / "simulation", firmware), end="")
        if SUCCESS not in printed:
            sys.exit("error: the firmware failed")
    elif options.no_route:
        print(f"Wrote {options.output / 'gateware'} and {options.output / 'firmware'}.")
    else:
        file = options.output / f"{board.NAME}.bit"
        print(route.bitstream(folder / "gateware", options.seed, file))
        print(f"Wrote {file}, with the firmware. Load it with: openFPGALoader -b ulx3s {file}")


if __name__ == "__main__":
    main()
