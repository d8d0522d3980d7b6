"""The name under which pickles of release 0.1 hold their precession models."""

from .theories.precession import LaskarPrecession, SimonPrecession

__all__ = ["LaskarPrecession", "SimonPrecession"]
