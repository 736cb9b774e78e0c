"""Parses formulas into syntax trees, and evaluates those trees."""
