"""The green rectangle of the paper's Fig. 4, in two revolutions."""

from zanko_firmware.neac3200.colours import GREEN
from zanko_firmware.neac3200.driver import VideoDisk


def main(display: VideoDisk) -> None:
    display.rectangle(50, 80, 120, 179, GREEN)
