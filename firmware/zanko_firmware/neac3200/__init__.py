"""The NEAC 3200/50, which drove the video-disk display."""
