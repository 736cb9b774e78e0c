"""Reads content files into the model. A fault in one file does not hide those in others."""
