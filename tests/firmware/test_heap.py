import functools

import numpy as np
import pytest

import zanko
from tests.firmware.boards import drawn_by
from tests.firmware.cases import case_id, cases
from tests.support import tool
from zanko import programs
from zanko.export import folder

precompiled_once = functools.cache(folder._precompiled)


@pytest.mark.parametrize("case", list(cases()), ids=case_id)
def test_an_exported_program_draws_the_same_in_a_192_kb_heap(case, tmp_path, monkeypatch):
    tool("mpy-cross")
    monkeypatch.setattr(folder, "_precompiled", precompiled_once)
    monkeypatch.chdir(tmp_path)
    program, arguments, script = case
    files = folder.board_files(programs.find(program), arguments, None, precompile=True)
    folder.write_folder(tmp_path / "board", files, force=False)
    session = drawn_by(tmp_path / "board", script, heap="192K")
    assert session.error is None
    usual = zanko.run(program, arguments, input=script)
    assert np.array_equal(session.machine.device.picture(), usual.picture())
    assert session.machine.time_ns == usual.time_ns
