"""GEST's menu above the slide: light buttons, the palette, and two lines of text."""

from zanko_firmware.pdp11.displayfile import DisplayFile
from zanko_firmware.pdp11.driver import Kyoto
from zanko_firmware.pdp11.gest import screen
from zanko_firmware.pdp11.gest.slide import COLOURS, HEIGHT
from zanko_protocol.kyoto import BLACK, SIXTEEN, WHITE, YELLOW

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from zanko_firmware.pdp11.gest.slide import Area, Place

# Each button, and the key that presses it.
ROWS = (
    "Pick:p Move:m Line:l Box:b Fill:f Circle:c Disc:d Text:t",
    "Delete:x Copy:k Front:] Back:[ Edit:e Dashes:- Size:z Ground:g",
    "Undo:u Redo:r Snap:# New:n Open:o Save:s As...:a Quit:q",
)
_PAIRS = [word.split(":") for row in ROWS for word in row.split()]
BUTTONS = tuple("save_as" if key == "a" else label.lower() for label, key in _PAIRS)
KEYS = {pair[1]: button for pair, button in zip(_PAIRS, BUTTONS)}
TOOLS = BUTTONS[:8]

COLUMNS = 72
_SILVER, _GREY, _NAVY = SIXTEEN[7], SIXTEEN[8], SIXTEEN[1]


def area_of(item: str) -> "Area":
    """Of a button or a colour."""
    if item in COLOURS:
        left = 64 * COLOURS.index(item) + 6
        return left, 846, left + 50, 880
    row, column = divmod(BUTTONS.index(item), 8)
    return 128 * column + 2, 984 - 44 * row, 128 * column + 124, 1020 - 44 * row


def _fill(file: DisplayFile, colour: int, area: "Area") -> None:
    file.colour(colour)
    file.box(area[0], area[1], area[2], area[3], filled=True)


class Menu:
    def __init__(self, display: Kyoto) -> None:
        self._display = display
        self._lit: dict[str, bool] = {}
        self._lines = ["", ""]
        file = DisplayFile()
        _fill(file, BLACK, (0, HEIGHT, 1023, 1023))
        _fill(file, _GREY, (0, HEIGHT, 1023, HEIGHT + 2))
        display.draw(file)

    def show(self, lit: "Sequence[str]", lines: "Sequence[str]") -> None:
        """Draw what has changed."""
        file = DisplayFile()
        for item in BUTTONS + COLOURS:
            if self._lit.get(item) != (item in lit):
                self._lit[item] = item in lit
                (self._swatch if item in COLOURS else self._button)(file, item, item in lit)
        for row, text in enumerate(lines):
            if text != self._lines[row]:
                self._lines[row], y = text, 812 - 30 * row
                _fill(file, BLACK, (0, y - 4, 1023, y + 18))
                file.colour(YELLOW if row else _SILVER)
                file.text(6, y, text if len(text) <= COLUMNS else "..." + text[3 - COLUMNS :])
        if file.words:
            self._display.draw(file)

    def pick(self, place: "Place") -> str:
        """The button or colour under the pen, or ""."""
        file, items = screen.near(place), BUTTONS + COLOURS
        for index, item in enumerate(items):
            file.name(index + 1)
            _fill(file, WHITE, area_of(item))
        return (("",) + items)[screen.find(self._display, file, place)]

    def _button(self, file: DisplayFile, item: str, lit: bool) -> None:
        area, (label, key) = area_of(item), _PAIRS[BUTTONS.index(item)]
        _fill(file, YELLOW if lit else _NAVY if item in TOOLS else _GREY, area)
        file.colour(BLACK if lit else WHITE)
        file.text(area[0] + 6, area[1] + 10, label)
        file.colour(_GREY if lit else _SILVER)
        file.text(area[2] - 14, area[1] + 10, key)

    def _swatch(self, file: DisplayFile, item: str, lit: bool) -> None:
        left, bottom, right, top = area = area_of(item)
        _fill(file, WHITE if lit else BLACK, (left - 6, bottom - 6, right + 6, top + 6))
        _fill(file, BLACK if lit else _GREY, (left - 2, bottom - 2, right + 2, top + 2))
        _fill(file, SIXTEEN[COLOURS.index(item)], area)
