"""`python -m zanko_firmware NAME MODULE-OR-FILE [ARGS]`: how the host starts a program."""

import sys

from zanko_firmware.launcher import launch

name, program, words = sys.argv[1], sys.argv[2], sys.argv[3:]
sys.argv[:] = [program] + words  # for a script that reads its own arguments
sys.exit(launch(name, program, words))
