"""Programs for the FACOM 270-10."""
