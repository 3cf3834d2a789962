"""The NEAC 2200/200, which drove the videophone's display controller."""
