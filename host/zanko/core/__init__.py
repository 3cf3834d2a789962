"""Joins a device to the emulated clock."""
