"""Real downloads give their known values, also after Excel or Windows has saved them again."""

import csv
import io
import re
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from tests.importing.real_files import expectations, real_file
from tests.importing.samples import workbook, zipped

GERMAN_MONTHS = ["Jan", "Feb", "Mrz", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"]


def text_of(data):
    if data.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        data = archive.read(archive.namelist()[0])
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def as_excel_reads(cell):
    if re.fullmatch(r"[-+]?\d+([.,]\d+)?", cell):
        return Decimal(cell.replace(",", ".")).normalize()
    if match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", cell):
        return date(*map(int, match.groups()))
    if match := re.fullmatch(r"(\d\d)/(\d\d)/(\d{4})", cell):
        return date(*map(int, match.groups()[::-1]))
    if match := re.fullmatch(r"\d\d(\d\d)-(\d\d)", cell):
        return f"{GERMAN_MONTHS[int(match[2]) - 1]} {match[1]}"
    return cell


def as_excel_writes(cell):
    if isinstance(cell, Decimal):
        return f"{cell:f}".replace(".", ",")
    return f"{cell:%d.%m.%Y}" if isinstance(cell, date) else cell


def saved_again(data):
    if b"xl/workbook.xml" in data:
        yield zipped({"table.xlsx": data})
        return
    text = text_of(data)
    yield text.replace("\r\n", "\n").replace("\n", "\r\n").encode("utf-16")
    reader = csv.reader(io.StringIO(text), delimiter="," if text.startswith('"",') else ";")
    rows = [list(map(as_excel_reads, row)) for row in reader]
    yield workbook({"Tabelle1": rows})
    width = max(map(len, rows))
    for separator, encoding in ((";", "cp1252"), ("\t", "utf-16"), (",", "utf-8-sig")):
        out = io.StringIO()
        csv.writer(out, delimiter=separator).writerows(
            [*map(as_excel_writes, row), *[""] * (width - len(row))] for row in rows
        )
        yield out.getvalue().encode(encoding, "replace")


@pytest.mark.parametrize("entry", expectations(), ids=lambda entry: entry["file"])
@pytest.mark.slow
def test_real_file(desk, entry):
    data = real_file(entry["file"]).read_bytes()
    options = ["--series", entry["series"]] if entry["series"] else []
    desk.take(data, *options, name=entry["file"])
    values = desk.shown()["values"]
    assert len(values) == entry["count"]
    assert {period: values.get(period) for period in entry["values"]} == entry["values"]
    before = desk.files()
    for copy in saved_again(data):
        assert f" 0 new, {entry['count']} unchanged, 0 revised" in desk.take(copy, *options)
    assert desk.files() == before
