"""The byte streams between a computer and the display. Nothing here loads numba."""
