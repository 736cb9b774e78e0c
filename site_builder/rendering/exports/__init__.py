"""Files that the clerk hands on: the public notice, and the table for the comparison site."""
