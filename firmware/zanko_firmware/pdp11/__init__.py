"""The PDP-11/40 under RT-11, which drove the Kyoto display."""
