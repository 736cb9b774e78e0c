"""Reads site.yaml."""

import re
from collections.abc import Callable

from site_builder.language import N_, _
from site_builder.loading.fields import Fields, Reader
from site_builder.loading.letterhead import LETTERHEAD, read_letterhead
from site_builder.loading.shapes import Record, Value
from site_builder.loading.values import (
    DATE,
    FILLED_TEXT,
    MARKDOWN,
    STRING,
    TEXT,
    TRUTH,
    URL,
    one_of,
    read_whole,
)
from site_builder.loading.yaml_tree import Map, Scalar, read_yaml
from site_builder.model.addresses import encode_url
from site_builder.model.notation import NotationError
from site_builder.model.problems import ContentError, Location, quoted
from site_builder.model.site import FORMAT, PDF_ENGINES, Logo, Publisher, Site

_LOGO_SIGNATURES = {".png": b"\x89PNG", ".jpg": b"\xff\xd8", ".svg": b"<svg"}


class FormatError(ContentError):
    """The content has a format that this program cannot read. Loading stops at once."""


def _format(text: str) -> int:
    number = read_whole(text, 1, 999)
    if number > FORMAT:
        raise NotationError(
            _(
                "This content is in format {number}, and this program reads format {format}.",
                number=number,
                format=FORMAT,
            ),
            _("Install a newer version of site-builder."),
        )
    return number


def _colour(text: str) -> str:
    match = re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", text.lower())
    if not match:
        raise NotationError(
            _("{text} is not a colour.", text=quoted(text)),
            _("Write it in quotes, as in \"#14546e\": without them, '#' starts a comment."),
        )
    return "#" + (match[1] if len(match[1]) == 6 else "".join(2 * digit for digit in match[1]))


def _email(text: str) -> str:
    if not re.fullmatch(r"[\w.+-]{1,64}@[\w.-]{1,200}", text):
        raise NotationError(
            _("{text} is not an e-mail address.", text=quoted(text)), _("Write name@domain.de.")
        )
    return text


_FORMAT = Value(N_("a number"), _format, {"const": FORMAT})
_PUBLISHER = Record(
    N_("the publisher"),
    {
        "name": (FILLED_TEXT, "The utility's name."),
        "street": (TEXT, "Street and number."),
        "postcode": (TEXT, "The postcode."),
        "city": (TEXT, "The town."),
        "phone": (TEXT, "A telephone number for customers."),
        "email": (
            Value(N_("an e-mail address"), _email, STRING),
            "An e-mail address for customers.",
        ),
        "website": (URL, "The utility's own website."),
    },
    required=("name",),
)
SITE = Record(
    N_("the site"),
    {
        "publisher": (_PUBLISHER, "Name and contact, for the letterhead and the footer."),
        "format": (_FORMAT, "The version of the content format."),
        "title": (FILLED_TEXT, "The heading of the start page."),
        "description": (MARKDOWN, "An introduction on the start page, in Markdown."),
        "notice": (TEXT, "A line that stands out on every page and sheet."),
        "logo": (FILLED_TEXT, "An SVG, PNG or JPEG file in content/."),
        "letterhead": (LETTERHEAD, "Your stationery, as the background of the PDFs."),
        "colour": (Value(N_("a colour"), _colour, STRING, may_be_empty=True), 'Such as "#14546e".'),
        "pdf_engine": (
            one_of(*PDF_ENGINES),
            "What sets the PDFs. auto is WeasyPrint where Pango is installed, else Typst.",
        ),
        "base_url": (URL, "Where the site is published; for sitemap, feeds and canonical links."),
        "as_of": (DATE, "Build as on this day, not today. For examples and archives."),
        "released_only": (TRUTH, "true publishes only sheets that have been released."),
        "withhold_quotes": (TRUTH, "true publishes the means of daily quotes, but no quote."),
        "genesis_url": (URL, "The address of the GENESIS web service."),
    },
    required=("publisher",),
)


def read_site(text: str, file: str, read_file: Callable[[str, Location], bytes]) -> Site:
    """Read the settings. `read_file` takes a file's name and the line that names it."""
    reader, root = Reader(file), read_yaml(text, file)
    for key, node in root.entries if isinstance(root, Map) else ():
        if key.text == "format" and isinstance(node, Scalar):
            # Checked first, as a newer format would cause many messages about unknown keys.
            _FORMAT.read(node, "format", reader)
            if reader.problems:
                raise FormatError(reader.problems)
    fields: Fields = SITE.read(root, "site.yaml", reader)
    logo = letterhead = None
    if fields and (name := fields.value("logo")):
        try:
            logo = _logo(read_file(name, fields.where("logo")), name, fields.where("logo"))
        except ContentError as error:
            reader.problems += error.problems
    try:
        letterhead = read_letterhead(fields, read_file) if fields else None
    except ContentError as error:
        reader.problems += error.problems
    reader.finish()
    values = fields.values_by_key()
    values.pop("format", None)
    values["publisher"] = Publisher(**values["publisher"].values_by_key())
    if "base_url" in values:
        values["base_url"] = encode_url(values["base_url"]).rstrip("/") + "/"
    values |= {"logo": logo, "letterhead": letterhead}
    return Site(location=Location(file, 1), **values)


def _logo(data: bytes, name: str, where: Location) -> Logo:
    for suffix, signature in _LOGO_SIGNATURES.items():
        if data.startswith(signature) or (suffix == ".svg" and signature in data[:4000]):
            return Logo(suffix, data)
    raise ContentError.at(
        where,
        _("The logo {name} is no SVG, PNG or JPEG image.", name=quoted(name)),
        _("Save it as one of these."),
    )
