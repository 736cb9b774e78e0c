"""Downloads and the GENESIS web service to index files."""
