"""Reads downloaded files of each known layout into series of values."""
