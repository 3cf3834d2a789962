"""Firmware that keeps both ways of a link busy, and saves a checksum of all that came back."""

import sys
from binascii import crc32

from zanko_firmware.link import Link

seed, rounds, result = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
checksum = 0
with Link("videodisk", interrupts=True) as bus:
    for turn in range(rounds):
        for line in range(0, 256, 4):
            words = [0o100000, 0o140037]
            for _ in range(32):
                seed = (seed * 75 + 74 + checksum % 7) % 65537  # so replies show in the picture
                words.append(seed & 0x7FFF)
            words += [0o110000 | line + turn % 4, 0o170000]
            bus.write(0, words)
        heard = bus.read(1, 1 + seed % 2000), bus.clock(), bus.interrupts
        checksum = crc32(repr(heard).encode(), checksum)
with open(result, "w") as file:
    file.write(str(checksum))
