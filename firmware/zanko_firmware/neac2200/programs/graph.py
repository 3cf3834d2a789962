"""A bar or line graph of a CSV file of labels and values."""

from zanko_firmware import decimals, files
from zanko_firmware.neac2200.driver import Videophone
from zanko_firmware.neac2200.graphs import MAX_VALUES, STYLES
from zanko_firmware.neac2200.layout import LEFT, TOP
from zanko_firmware.program import ProgramError
from zanko_firmware.table import DECIMAL_MARKS, Table

OPTIONS = {"file": "", "style": STYLES, "title": "", "decimal": DECIMAL_MARKS}
TEXT_FILES = True


def main(
    display: Videophone, file: str = "", style: str = "bar", title: str = "", decimal: str = "auto"
) -> None:
    file = file or files.sample(__file__, "daylight.csv")
    name, table = files.base_name(file), Table(file, decimal, labels=True)
    if table.count > MAX_VALUES:
        raise ProgramError(f"{name}: a graph may have {MAX_VALUES} values, not {table.count}")
    labels, values = [], []
    for label, _, value in table.rows():
        labels.append(label)
        values.append(decimals.show(value, 30))

    display.label(LEFT, TOP, title or " ".join(table.heading[:2][-1:]))
    display.EDITB("\n")
    try:
        display.EDITD(values, labels, style)
    except ValueError as error:
        raise ProgramError(f"{name}: {error}")
