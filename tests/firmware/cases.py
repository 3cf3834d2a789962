"""How to run each bundled program in a test.

tests/firmware/COMPUTER/inputs/ may hold PROGRAM.zl, its scripted user, and PROGRAM.args, its
arguments, one run a line. There, {inputs} stands for that folder.
"""

import shlex
from pathlib import Path

from zanko import programs


def cases():
    """(program, arguments, script or None) for every run."""
    for program in programs.bundled():
        computer, stem = program.name.split("/")
        folder = Path(__file__).parent / computer / "inputs"
        script, listed = folder / f"{stem}.zl", folder / f"{stem}.args"
        for line in listed.read_text("utf-8").splitlines() if listed.exists() else [""]:
            words = [word.replace("{inputs}", str(folder)) for word in shlex.split(line)]
            yield program.name, words, script if script.exists() else None


def case_id(case):
    return " ".join([case[0], *(Path(word).name for word in case[1])])
