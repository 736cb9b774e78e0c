"""Everything that a sheet says, ready to be set as a page or a PDF.

A release stores this, so fields may be added, with a default, but never removed or renamed, and
no default may change. All text is plain, except where a field is called `markdown`.
"""

from dataclasses import dataclass
from datetime import date
from typing import ClassVar, Literal

from site_builder.model.amounts import Amount
from site_builder.model.site import Publisher
from site_builder.model.tariff import SECTIONS, Layout
from site_builder.pricing.figures import Figures

TokenKind = Literal[
    "number", "symbol", "operator", "sign", "open", "close", "fraction", "exponent", "unit"
]


@dataclass(frozen=True, slots=True)
class Token:
    """A piece of a formula. An `operator` stands between two values, a `sign` before one."""

    kind: TokenKind
    text: str = ""
    subscript: str = ""
    period: str = ""  # printed small beside a symbol
    above: tuple["Token", ...] = ()  # a numerator or an exponent
    below: tuple["Token", ...] = ()


@dataclass(frozen=True, slots=True)
class Line:
    """One step of a calculation. `≈` marks a value shortened for display, and `→` a rounding."""

    relation: Literal["", "=", "≈", "→"]
    tokens: tuple[Token, ...]
    result: bool = False


@dataclass(frozen=True, slots=True)
class WorkedRow:
    """Steps that are printed in one row, after the symbol (`subject`) that they compute."""

    lines: tuple[Line, ...]
    label: str = ""
    subject: Token | None = None
    begins_case: bool = False  # the first row for one variant or period


@dataclass(frozen=True, slots=True)
class Working:
    kind: ClassVar[str] = "working"
    rows: tuple[WorkedRow, ...]
    caption: str = ""


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    role: Literal["text", "header", "number", "gross", "unit"] = "text"
    details: tuple[str, ...] = ()
    markdown: str = ""
    symbol: Token | None = None
    index: str = ""  # the index whose page the text links to
    url: str = ""
    columns: int = 1
    rows: int = 1


@dataclass(frozen=True, slots=True)
class TableRow:
    cells: tuple[Cell, ...]
    total: bool = False


@dataclass(frozen=True, slots=True)
class RowGroup:
    rows: tuple[TableRow, ...]
    heading: Cell | None = None


@dataclass(frozen=True, slots=True)
class Table:
    kind: ClassVar[str] = "table"
    style: Literal["prices", "symbols", "list"]
    head: tuple[tuple[Cell, ...], ...]
    groups: tuple[RowGroup, ...]
    caption: str = ""


@dataclass(frozen=True, slots=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    small: bool = False


@dataclass(frozen=True, slots=True)
class Prose:
    kind: ClassVar[str] = "prose"
    markdown: str
    small: bool = False


@dataclass(frozen=True, slots=True)
class CauseRow:
    label: str
    net: Amount
    gross: Amount
    fuel: bool = False
    index: str = ""


@dataclass(frozen=True, slots=True)
class Change:
    """Why one price differs from the one before. The causes add up to `total`."""

    kind: ClassVar[str] = "change"
    price: str
    heading: str
    sentence: str
    unit: str
    causes: tuple[CauseRow, ...]
    total: CauseRow
    fuel: tuple[str, ...] = ()  # sentences on the fuel share and the fuel weight


@dataclass(frozen=True, slots=True)
class Section:
    kind: ClassVar[str] = "section"
    id: str
    title: str
    blocks: tuple["Block", ...]
    subtitle: str = ""


Block = Table | Working | Paragraph | Prose | Change | Section


@dataclass(frozen=True, slots=True)
class Sheet:
    """A whole Preisblatt. It begins with the section `preise`; the others are optional."""

    figures: Figures
    publisher: Publisher
    tariff_name: str
    title: str
    layout: Layout
    validity: str
    vat: str
    sections: tuple[Section, ...]
    notices: tuple[str, ...] = ()
    previous: date | None = None  # the sheet that changes are measured from
    draft: bool = False
    version: int = 1
    prices_before: Figures | None = None  # of `previous`; a release keeps them for the feed
    correction: str = ""  # what this version corrects
    pdf_sections: tuple[str, ...] = SECTIONS  # the web page has them all

    @property
    def stand(self) -> date:
        return self.figures.stand

    def section(self, section_id: str) -> Section | None:
        return next((section for section in self.sections if section.id == section_id), None)
