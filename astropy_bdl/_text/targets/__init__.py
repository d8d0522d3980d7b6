"""Lists of targets, from the files that people save."""
