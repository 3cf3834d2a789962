"""The window. Only this package imports pygame."""

import os

# pygame's banner goes to standard output, which may be the link.
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
# Ctrl-C and SIGTERM are ours to handle.
os.environ.setdefault("SDL_NO_SIGNAL_HANDLERS", "1")
# The click that brings the window forward is also a touch of the pen.
os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")
