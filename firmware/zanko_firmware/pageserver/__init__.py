"""A videotex computer, which keeps pages and sends them down the line."""
