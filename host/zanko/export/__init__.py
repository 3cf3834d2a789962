"""Copies what a board needs to run one firmware program."""
