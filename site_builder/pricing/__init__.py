"""Prices, costs and causes of change. Pure: no files, no clock, no German."""
