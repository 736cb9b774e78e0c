"""Downloads and the GENESIS web service, turned into index files."""
