"""When things happen: risings, windows, aspects and eclipses."""
