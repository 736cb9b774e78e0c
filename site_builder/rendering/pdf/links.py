"""Which links can work in a PDF."""


def is_absolute(address: str) -> bool:
    """Return whether the address leads somewhere without a web page to start from."""
    return address.strip().lower().startswith(("https://", "http://", "mailto:", "tel:"))
