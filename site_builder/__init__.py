"""Exact price sheets for German district-heating utilities."""
