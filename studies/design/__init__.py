"""Questions about a design: what is best, what matters most, and how variants differ."""
