"""The Earth as a clock and a platform: calendars, Delta T, rotation and refraction."""
