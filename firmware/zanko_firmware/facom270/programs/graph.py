"""The test graph: all 512 points, in about a second."""

from zanko_firmware.facom270.curves import TURN, segment, sine
from zanko_firmware.facom270.driver import PointPlot

LEFT, MIDDLE, RIGHT = 16, 128, 246


def main(display: PointPlot) -> None:
    points = segment((LEFT, 8), (LEFT, 243), 47) + segment((LEFT, MIDDLE), (RIGHT, MIDDLE), 46)
    points += [(LEFT - dx, MIDDLE + 25 * n) for n in range(-4, 5) for dx in (2, 4)]

    # A damped oscillation, on the points that are left.
    amplitude = 124_000
    for step in range(401):
        height = sine(step * TURN // 100, amplitude // 1000)
        points.append((LEFT + step * (RIGHT - LEFT) // 400, MIDDLE + height))
        amplitude -= amplitude // 170
    display.show(points)
