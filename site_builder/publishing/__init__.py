"""The build: makes all files of the site, caches them, and writes the output folder."""
