"""Programs for the NEAC 3200/50."""
