"""Dates, vectors, series, segments, Kepler's equation and the search for events."""
