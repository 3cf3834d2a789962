import numpy as np
import pytest

import zanko
from tests.firmware.cases import case_id, cases
from tests.support import tool


@pytest.mark.parametrize("case", list(cases()), ids=case_id)
def test_a_program_draws_cleanly_and_the_same_on_micropython(case):
    tool("micropython")
    program, arguments, script = case
    usual = zanko.run(program, arguments, input=script)
    small = zanko.run(program, arguments, input=script, micropython=True)
    assert usual.picture().std() > 0
    assert usual.warnings == []
    assert np.array_equal(usual.picture(), small.picture())
    assert usual.time_ns == small.time_ns
