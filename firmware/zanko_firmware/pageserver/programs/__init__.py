"""Programs for the videotex terminal."""
