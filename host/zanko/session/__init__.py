"""A run from start to end: its source, its pace, its recording and its results."""
