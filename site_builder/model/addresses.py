"""The part of a web address that stands for a tariff, index or page."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache
from urllib.parse import quote

# The site uses these folders itself, so no tariff can have one of them as its address.
ASSETS = "static"
INDICES = "indizes"
PAGES = "seiten"
RESERVED = frozenset({ASSETS, INDICES, PAGES})

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})
_URL_HOST = re.compile(r"(https?://(?:[^/?#]*@)?)(\[[^\]]*\]|[^/?#:]*)", re.IGNORECASE)
_URL_SIGNS = "%/:?#@!$&'()*+,;="


@lru_cache(maxsize=4096)
def slug(name: str) -> str:
    """Turn a name into an address: `Straße Süd` gives `strasse-sued`. It may come out empty."""
    lowered = unicodedata.normalize("NFC", name).lower().translate(_SPELLED_OUT)
    unaccented = "".join(
        c for c in unicodedata.normalize("NFKD", lowered) if not unicodedata.combining(c)
    )
    return re.sub(r"[^a-z0-9_]+", "-", unaccented).strip("-")


def encode_url(url: str) -> str:
    """Spell a URL in ASCII: the host in Punycode, the rest percent-encoded where it is not yet."""
    match = _URL_HOST.match(url)
    start, host, rest = (match[1], match[2], url[match.end() :]) if match else ("", "", url)
    if not host.isascii():
        import idna  # Python's own codec would turn ß into ss, which is another domain.

        with suppress(UnicodeError):
            host = idna.encode(host, uts46=True).decode()
    pieces = ((start, ""), (host, "[]"), (rest, ""))
    encoded = "".join(quote(piece, safe=_URL_SIGNS + more) for piece, more in pieces)
    return re.sub("%(?![0-9A-Fa-f]{2})", "%25", encoded)
