"""Programs for the NEAC 2200/200."""
