"""Compiled code that every device shares."""
