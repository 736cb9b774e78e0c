"""Findings on content and prices, one named function each."""
