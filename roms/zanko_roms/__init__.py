"""Fonts and other ROM images, for both the host and the firmware."""
