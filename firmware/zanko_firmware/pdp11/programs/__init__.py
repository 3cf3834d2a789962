"""Programs for the Kyoto display."""
