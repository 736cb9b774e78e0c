"""Reads the prices that a PDF prints, and compares them with its attached calculation."""
