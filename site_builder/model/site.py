"""The publisher, the site's settings and its free pages."""

from dataclasses import dataclass
from datetime import date

from site_builder.model.problems import Location, unrecorded_location

FORMAT = 1
PDF_ENGINES = ("auto", "weasyprint", "typst")
A4 = (210, 297)  # in millimetres


@dataclass(frozen=True)
class Publisher:
    name: str
    street: str = ""
    postcode: str = ""
    city: str = ""
    phone: str = ""
    email: str = ""
    website: str = ""


@dataclass(frozen=True)
class Logo:
    suffix: str  # .svg, .png or .jpg
    data: bytes


@dataclass(frozen=True)
class Stationery:
    """One page of A4. Margins are in millimetres, and are measured from the page if None."""

    name: str
    suffix: str  # .pdf, .svg, .png or .jpg
    data: bytes
    top: int | None = None
    bottom: int | None = None
    location: Location = unrecorded_location()


@dataclass(frozen=True)
class Letterhead:
    first: Stationery
    following: Stationery | None  # None is plain paper
    left: int | None = None
    right: int | None = None


@dataclass(frozen=True)
class Site:
    publisher: Publisher
    location: Location = unrecorded_location()
    title: str = "Fernwärmepreise"
    description: str = ""
    notice: str = ""
    logo: Logo | None = None
    colour: str = "#14546e"
    base_url: str = ""  # ends with a slash
    as_of: date | None = None
    released_only: bool = False
    withhold_quotes: bool = False
    genesis_url: str = ""
    pdf_engine: str = "auto"
    letterhead: Letterhead | None = None

    def today(self, asked_for: date | None) -> date:
        return asked_for or self.as_of or date.today()


@dataclass(frozen=True)
class Page:
    id: str
    location: Location
    title: str
    markdown: str
