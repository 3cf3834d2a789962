"""Programs for the µPD7220."""
