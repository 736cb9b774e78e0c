"""The layouts of downloaded files, read into series of values."""
