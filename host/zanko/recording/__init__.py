"""Runs as files: listings, recordings and pages. Nothing here loads numba."""
