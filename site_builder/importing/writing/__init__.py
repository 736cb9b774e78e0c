"""Changes to index files that leave the clerk's own text as it is."""
