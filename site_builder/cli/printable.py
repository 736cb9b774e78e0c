"""Keeps other people's text from steering the terminal."""


def printable(text: str) -> str:
    """On one line, without control characters."""
    return "".join(c if c.isprintable() else "?" for c in " ".join(text.split()))
