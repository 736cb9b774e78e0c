"""Leaves out of a sheet the parts that its PDF is not to hold."""

from dataclasses import replace

from site_builder.model.tariff import SECTIONS
from site_builder.sheets import appendix, german, licence
from site_builder.sheets.document import Block, Paragraph, Prose, Section, Sheet

# The part of `sections` that each section belongs to. A correction is printed like the prices.
_PARTS = {
    "preise": "prices",
    "berichtigung": "prices",
    "rechnung": "calculation",
    "aenderung": "changes",
}
_LEFT_OUT = {
    "rechnung": "der Berechnung der Preise",
    "aenderung": "den Gründen der Preisänderung",
    "indexwerte": "allen Indexwerten",
    appendix.SOURCES: "den Quellen",
    "netz": "den Angaben zum Wärmenetz",
    "klausel": "der Preisänderungsklausel",
}
_NAMES = {
    "prices": "Preise",
    "calculation": "Berechnung",
    "changes": "Änderungen",
    "appendix": "Anhang",
}


def pdf_contents(sheet: Sheet) -> str:
    """Name the parts that the PDF holds, or return nothing if it holds all."""
    parts = [_NAMES[part] for part in SECTIONS if part in sheet.pdf_sections]
    return german.listing(parts) if len(parts) < len(SECTIONS) else ""


def is_abridged(sheet: Sheet) -> bool:
    return not all(_is_printed(section, sheet) for section in sheet.sections)


def abridged(sheet: Sheet, address: str) -> Sheet:
    """Return the sheet as its PDF holds it. `address` is that of its web page, if known."""
    if not is_abridged(sheet):
        return sheet
    kept = [section for section in sheet.sections if _is_printed(section, sheet)]
    left_out = [section for section in sheet.sections if section not in kept]
    kept[0] = _followed_by(kept[0], [_pointer(sheet, left_out, address)])
    # What is printed of the indices still needs its sources, and their licence.
    if kept[1:] and any(section.id == appendix.SOURCES for section in left_out):
        notes: list[Block] = [*appendix.publishers_note(sheet.figures)]
        if licence.data_sets_in([sheet.figures]):
            notes.append(Prose(licence.MARKDOWN, small=True))
        kept[-1] = _followed_by(kept[-1], notes)
    return replace(sheet, sections=tuple(kept))


def _is_printed(section: Section, sheet: Sheet) -> bool:
    return _PARTS.get(section.id, "appendix") in sheet.pdf_sections


def _followed_by(section: Section, blocks: list[Block]) -> Section:
    return replace(section, blocks=(*section.blocks, *blocks))


def _pointer(sheet: Sheet, left_out: list[Section], address: str) -> Block:
    rest = german.listing(_LEFT_OUT[section.id] for section in left_out)
    lead = f"Das vollständige Preisblatt mit {rest} finden Sie"
    if address:
        return Prose(f"{lead} unter <{address}>.")
    website = f" ({sheet.publisher.website})" if sheet.publisher.website else ""
    return Paragraph(f"{lead} auf unserer Website{website}.")
