"""The numerics: plain arrays in and out, with NumPy and ERFA alone. Not public.

Dates are one-dimensional `math.dates.Dates`. Angles are in radians. A *state* is an
array of shape (n, 6): a position and its rate per day. Polynomials start with the constant term.

A folder imports only from those before it: math, theories, secular, earth, ephemeris, small_bodies,
sky, events.
"""
