"""What people type and save: dates, zones, angles, sites, stars, lists, horizons and orbits."""
