"""Where a target is, and how it looks."""
