"""From astropy's types to arrays and back: times, sites, IERS data, checks and typed text."""
