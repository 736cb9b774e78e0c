"""Each row of docs/limits.md states the number that the code enforces."""

import re

from site_builder.importing.reading import limits as imports
from site_builder.model import limits as content
from site_builder.releasing import attachment, recomputing
from site_builder.releasing.printed import comparison
from site_builder.releasing.signing import attachments
from site_builder.services import verify
from tests.support import ROOT

# How each row begins, and the name of its constant.
CONTENT_ROWS = {
    "Bytes in a file": "FILE_BYTES",
    "Keys and values in a file": "YAML_NODES",
    "Levels of YAML nesting": "YAML_DEPTH",
    "Characters in a text or page": "TEXT_CHARACTERS",
    "Characters in a formula": "FORMULA_CHARACTERS",
    "Levels of brackets": "FORMULA_DEPTH",
    "Symbols that build on one another": "REFERENCE_DEPTH",
    "Tariffs that extend one another": "EXTENDS_DEPTH",
    "Prices of a tariff that are a percentage of others": "PERCENTAGES",
    "Size of a tariff": "TARIFF_SIZE",
    "Exponent of a power": "EXPONENT",
    "Digits of a typed number": "WRITTEN_DIGITS",
    "Digits of an exact result's numerator or denominator": "RESULT_DIGITS",
    "Places of a rounding rule": "ROUNDING_PLACES",
    "Stages of a rounding rule": "ROUNDING_STAGES",
    "Months in a window": "WINDOW_MONTHS",
    "Years in a sheet with `until`": "SHEET_YEARS",
    "Earliest year": "FIRST_YEAR",
    "Latest year": "LAST_YEAR",
    "Problems reported for one file": "PROBLEMS_PER_FILE",
}
IMPORT_ROWS = {
    "Bytes in a download": "FILE_BYTES",
    "Bytes in an unpacked workbook": "WORKBOOK_BYTES",
    "Characters in a line": "LINE_CHARACTERS",
    "Cells in a table": "TABLE_CELLS",
    "Cells in a workbook": "WORKBOOK_CELLS",
    "Series in a file": "SERIES",
    "Rows of the chosen series": "SERIES_VALUES",
}


def stated(heading):
    """Return a section's numbers, by the words of their row up to the first comma."""
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    section = page.split(f"## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| ([^,|]+)[^|]* \| (.+) \|$", section, re.MULTILINE)[1:]
    return {words: int(number.replace(",", "")) for words, number in rows}


def test_the_page_on_limits_states_each_limit():
    for heading, rows, module in (
        ("Content", CONTENT_ROWS, content),
        ("Imports", IMPORT_ROWS, imports),
    ):
        assert set(rows.values()) == {name for name in vars(module) if name.isupper()}
        assert stated(heading) == {words: getattr(module, name) for words, name in rows.items()}


def test_the_page_on_limits_states_the_limits_of_verify():
    assert stated("Verifying") == {
        "Bytes in the PDF": verify._MAX_BYTES,
        "Bytes in its attachment": attachments.MAX_ATTACHMENT_BYTES,
        "Entries in the attachment": attachment.MAX_ENTRIES,
        "Seconds to recompute the prices": recomputing.MAX_SECONDS,
        "Seconds to read the pages": comparison.MAX_SECONDS,
    }
