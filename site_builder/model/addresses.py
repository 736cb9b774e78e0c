"""The part of a web address that stands for a tariff, index or page."""

import re
import unicodedata
from functools import lru_cache

# The site uses these folders itself, so no tariff can have one of them as its address.
ASSETS = "static"
INDICES = "indizes"
PAGES = "seiten"
RESERVED = frozenset({ASSETS, INDICES, PAGES})

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})


@lru_cache(maxsize=4096)
def slug(name: str) -> str:
    """Turn a name into an address: `Straße Süd` gives `strasse-sued`. It may come out empty."""
    lowered = unicodedata.normalize("NFC", name).lower().translate(_SPELLED_OUT)
    unaccented = "".join(
        c for c in unicodedata.normalize("NFKD", lowered) if not unicodedata.combining(c)
    )
    return re.sub(r"[^a-z0-9_]+", "-", unaccented).strip("-")
