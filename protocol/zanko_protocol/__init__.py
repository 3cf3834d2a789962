"""What the computer and the display agree on. No I/O, and all of it runs on MicroPython."""
