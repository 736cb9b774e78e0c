"""Frozen types for tariffs, indices and their parts."""
