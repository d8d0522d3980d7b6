"""Comets and asteroids: their conics, the forces on them, and their integrated paths."""
