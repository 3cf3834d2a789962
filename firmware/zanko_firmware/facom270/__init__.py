"""The FACOM 270-10, which drove the point display."""
