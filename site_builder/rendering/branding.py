"""The logo and colour of site.yaml as static files."""

from site_builder.model.site import Site

Colour = tuple[int, ...]
_WHITE = (255, 255, 255)
_MIN_CONTRAST = 5.5  # WCAG's 4.5, with room for the tinted backgrounds


def logo_name(site: Site) -> str:
    return f"brand-logo{site.logo.suffix}" if site.logo else ""


def brand_colours(site: Site) -> dict[str, str]:
    """Return the colours of lines, text and backgrounds. Text is darkened until it is legible."""
    colour = tuple(bytes.fromhex(site.colour[1:]))
    ink = colour
    while 1.05 / (_luminance(ink) + 0.05) < _MIN_CONTRAST:
        ink = _mix(ink, (0, 0, 0), 6)
    shades = {"brand": colour, "brand-ink": ink, "brand-tint": _mix(colour, _WHITE, 93)}
    return {name: f"#{bytes(shade).hex()}" for name, shade in shades.items()}


def brand_files(site: Site) -> dict[str, bytes]:
    """Return brand.css and the logo."""
    declarations = " ".join(f"--{name}: {colour};" for name, colour in brand_colours(site).items())
    files = {"brand.css": f":root {{ {declarations} }}\n".encode()}
    return {**files, logo_name(site): site.logo.data} if site.logo else files


def pdf_branding(site: Site) -> list[bytes]:
    """Return all that PDFs take from site.yaml besides their text, for a cache to compare."""
    parts = list(brand_files(site).values())
    if letterhead := site.letterhead:
        for page in filter(None, (letterhead.first, letterhead.following)):
            parts += [page.data, repr((page.top, page.bottom)).encode()]
        parts.append(repr((letterhead.left, letterhead.right)).encode())
    return parts


def _mix(colour: Colour, other: Colour, percent: int) -> Colour:
    return tuple(
        (a * (100 - percent) + b * percent) // 100 for a, b in zip(colour, other, strict=True)
    )


def _luminance(colour: Colour) -> float:
    parts = (part / 255 for part in colour)
    red, green, blue = (p / 12.92 if p <= 0.04045 else ((p + 0.055) / 1.055) ** 2.4 for p in parts)
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
