"""The wording around a sheet's blocks, shared by its web page and both PDF engines."""

from site_builder.model.site import Publisher
from site_builder.sheets import german
from site_builder.sheets.document import CauseRow, Cell, Change, RowGroup, Sheet, Table, TableRow

DRAFT = "ENTWURF"
# The words before a page's number and before the number of pages.
PAGE, PAGE_OF = "Seite", "von"
ATTACHMENT = "Formeln, Eingangswerte und Ergebnisse dieses Preisblatts"


def title(sheet: Sheet) -> str:
    return f"{DRAFT}: {sheet.title}" if sheet.draft else sheet.title


def document_title(sheet: Sheet) -> str:
    return f"{title(sheet)} – {sheet.tariff_name}, Stand {german.day(sheet.stand)}"


def description(sheet: Sheet) -> str:
    return f"Preise und Preisberechnung für {sheet.tariff_name}, gültig {sheet.validity}"


def running_title(sheet: Sheet) -> str:
    return f"{sheet.title} · {sheet.tariff_name}"


def running_stand(sheet: Sheet) -> str:
    version = f"Fassung {sheet.version}" if sheet.version > 1 else ""
    return _joined(DRAFT if sheet.draft else "", f"Stand {german.day(sheet.stand)}", version)


def logo(publisher: Publisher) -> str:
    return f"Logo {publisher.name}"


def contact_lines(publisher: Publisher) -> list[str]:
    lines = (
        _joined(publisher.street, f"{publisher.postcode} {publisher.city}".strip()),
        _joined(publisher.phone and f"Telefon {publisher.phone}", publisher.email),
        publisher.website.partition("://")[2].rstrip("/"),
    )
    return list(filter(None, lines))


def facts(sheet: Sheet) -> list[tuple[str, str]]:
    """Return the labels and values that stand under the sheet's title."""
    version = [("Fassung", str(sheet.version))] if sheet.version > 1 else []
    stand = german.day(sheet.stand)
    return [("Stand", stand), ("Gültig", sheet.validity), ("Umsatzsteuer", sheet.vat), *version]


def correction(sheet: Sheet) -> str:
    return sheet.correction and f"Berichtigte Fassung: {sheet.correction}"


def notices(sheet: Sheet) -> list[str]:
    """Return the texts of the boxes above a PDF's prices."""
    return list(filter(None, (correction(sheet), *sheet.notices)))


def causes_head(change: Change) -> tuple[Cell, ...]:
    return Cell(f"Ursache, in {change.unit}"), Cell("netto", "number"), Cell("brutto", "gross")


def cause_suffix(cause: CauseRow) -> str:
    return " (Brennstoff)" if cause.fuel else ""


def cause_amounts(cause: CauseRow) -> tuple[Cell, ...]:
    return Cell(german.signed(cause.net), "number"), Cell(german.signed(cause.gross), "gross")


def causes_table(change: Change) -> Table:
    rows = tuple(
        TableRow(
            (Cell(cause.label + cause_suffix(cause), "header"), *cause_amounts(cause)),
            total=cause is change.total,
        )
        for cause in (*change.causes, change.total)
    )
    return Table("list", (causes_head(change),), (RowGroup(rows),))


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))
