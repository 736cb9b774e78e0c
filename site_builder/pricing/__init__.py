"""Prices, costs and causes of change, from the model alone. Wording is left to `sheets`."""
