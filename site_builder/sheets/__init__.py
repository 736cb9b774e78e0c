"""A sheet's figures put into German: its tables, its worked lines and its sentences."""
