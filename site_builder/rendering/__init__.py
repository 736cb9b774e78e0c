"""Sheets to HTML, PDF, SVG, JSON and CSV."""
