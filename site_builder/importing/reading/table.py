"""A table as rows of text, the same for CSV files and worksheets."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from site_builder.importing.reading import limits
from site_builder.language import N_, _
from site_builder.model.invisible import REVERSE, without_stray_marks
from site_builder.model.problems import ContentError, Location

DOWNLOAD_AGAIN = N_("Download the file again.")
DOWNLOAD_LESS = N_("Download only the series and years that you need.")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\x1a"))


class WorkbookNumber(str):
    """The text of a numeric cell, in which a point is always the decimal mark."""

    __slots__ = ()


class Row(NamedTuple):
    line: int
    cells: list[str]
    unterminated: bool = False  # the file ends in this row, without a line break

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """A CSV file or one worksheet. Each call of `rows` starts again, and skips blank rows."""

    file: str
    name: str  # of the worksheet, or of the file in its zip: may hold the GENESIS table number
    rows: Callable[[], Iterator[Row]]
    is_worksheet: bool = False

    def fault(self, line: int, message: str, cure: str) -> ContentError:
        return ContentError.at(Location(self.file, line), message, cure)

    def misaligned(self, row: Row, reason: str) -> ContentError:
        if row.unterminated:
            return self.fault(
                row.line, _("The file looks cut off: {reason}.", reason=reason), _(DOWNLOAD_AGAIN)
            )
        return self.fault(
            row.line,
            _("This row is shifted or incomplete: {reason}.", reason=reason),
            _("Put each cell under its heading, or download the file again."),
        )


def too_many_cells(file: str, line: int) -> ContentError:
    return ContentError.at(
        Location(file, line),
        _(
            "The table has more than the limit of {table_cells} cells.",
            table_cells=limits.TABLE_CELLS,
        ),
        _("Remove the rows and columns that you do not need, or download it as flat CSV."),
    )


def tidy(text: str) -> str:
    """Return `text` as one line of printable characters, with single spaces."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", without_stray_marks(text.translate(_INVISIBLE)))
        if not any(map(str.isalpha, text)):  # It may be a number that is shown backwards.
            text = text.replace(REVERSE, "?")
        text = "".join(c if c.isprintable() else " " for c in text)
    return " ".join(text.split())
