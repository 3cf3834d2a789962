"""The colour display on a video disk (Uchida and Tojo 1972)."""

from zanko.devices.spec import Port, Spec
from zanko_protocol.videodisk import STATUS_PORT, WORD_PORT

SPEC = Spec(
    name="videodisk",
    title="Colour display on a video disk",
    year=1972,
    source="Uchida and Tojo, Colored Display System Using a Video Disk Store, 1972",
    history="The Electrotechnical Laboratory kept its picture on an analogue television disk.",
    computer="neac3200",
    ports={WORD_PORT: Port("word", 16), STATUS_PORT: Port("status", 16)},
    octal=True,
)
