import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support import x_server

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")

# No test may open a window on the screen of whoever runs it.
for name in ("DISPLAY", "WAYLAND_DISPLAY"):
    os.environ.pop(name, None)
os.environ["SDL_VIDEODRIVER"] = "dummy"


@pytest.fixture
def screen():
    """The environment for a process on an X server of its own."""
    with x_server() as environment:
        yield environment
