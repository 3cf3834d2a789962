"""The computers that drove the displays. Everything here runs on CPython and on MicroPython."""
