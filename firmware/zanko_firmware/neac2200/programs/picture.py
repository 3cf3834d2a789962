"""Shows your own picture, from a PBM file."""

from zanko_firmware import files
from zanko_firmware.neac2200.driver import Videophone
from zanko_firmware.neac2200.pbm import screen_rows

OPTIONS = {"file": "", "invert": False, "photo": False}


def main(display: Videophone, file: str = "", invert: bool = False, photo: bool = False) -> None:
    # A photograph's white should be light, and so should a drawing's black ink.
    rows = screen_rows(file or files.sample(__file__, "japan.pbm"), invert != photo, photo)
    display.EDITA(rows)
