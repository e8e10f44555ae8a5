"""The board's SoC, short of routing. WANGNET_KIT names a kit of size 128 with every kind of job."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import route
import soc
import ulx3s

KIT = Path(os.environ["WANGNET_KIT"])


@pytest.fixture(scope="module")
def built(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("ulx3s")
    ulx3s.write(KIT, folder)
    return folder


def test_the_gateware_has_the_core_the_sdram_and_the_firmware(built: Path) -> None:
    verilog = (built / "gateware/ulx3s.v").read_text()
    assert all(part in verilog for part in ("LFE5U-85F", "VexRiscv", "wangnet_axi", "sdram_dq"))
    rom = [int(word, 16) for word in (built / "gateware/ulx3s_rom.init").read_text().split()]
    firmware = (built / "firmware/firmware.bin").read_bytes()
    assert np.array(rom, "<u4").tobytes().startswith(firmware)
    assert ulx3s.SUCCESS.encode() in firmware


def test_the_twin_runs_the_boards_image(built: Path, tmp_path: Path) -> None:
    def definitions(folder: Path) -> set[str]:
        names = ("CSR_SDRAM", "CSR_TIMER", "CSR_UART", "RAM_", "ROM_BASE", "L2_", "WANGNET")
        headers = (folder / "generated").glob("*.h")
        lines = (line for header in headers for line in header.read_text().splitlines())
        return {line for line in lines if line[:7] == "#define" and any(n in line for n in names)}

    soc.write(KIT, tmp_path, soc.MainRam.DRAM)
    assert "#define CONFIG_L2_SIZE 8192" in definitions(tmp_path)
    assert definitions(tmp_path) == definitions(built / "firmware")


def report(*clocks: tuple[float, float]) -> dict[str, Any]:
    return {
        "fmax": {str(wanted): {"achieved": got, "constraint": wanted} for got, wanted in clocks},
        "utilization": {cell: {"used": 1, "available": 2} for cell in route.CELLS.values()},
    }


def test_a_route_must_meet_every_clock_and_have_timed_the_socs_own() -> None:
    assert "50 MHz, with an Fmax of 50.1" in route.summary(report((50.1, 50), (300, 25)))
    for clocks in [[(49.9, 50.0)], [(60.0, 50.0), (24.0, 25.0)]]:
        with pytest.raises(SystemExit, match="timing is not met"):
            route.summary(report(*clocks))
    with pytest.raises(SystemExit, match="no clock of 50 MHz"):
        route.summary(report((45, 12)))
