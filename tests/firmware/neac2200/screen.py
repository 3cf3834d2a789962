"""Looks at the videophone's screen."""

import zanko
from zanko_firmware.neac2200.driver import Videophone


def dots(display):
    display.wait_ready()
    return display.picture()[..., 0] > 0


def phone(device="videophone"):
    return Videophone(zanko.open(device))


def page_of(text):
    """The dots of EDITB's page, less the foot."""
    driver = phone()
    driver.EDITB(text)
    assert driver.bus.warnings == []
    return dots(driver.bus)[:230]
