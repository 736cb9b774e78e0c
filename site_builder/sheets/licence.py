"""The source note that the licence of Destatis asks for wherever its values are published."""

from collections.abc import Iterable

from site_builder.model.index import Source
from site_builder.pricing.figures import Figures
from site_builder.sheets.document import Prose, Sheet

PROVIDER = "Statistisches Bundesamt (Destatis)"
NAME = "Datenlizenz Deutschland – Namensnennung – Version 2.0"
URL = "https://www.govdata.de/dl-de/by-2-0"
OWN_CALCULATION = "Daraus gebildete Mittelwerte und Umbasierungen sind eigene Berechnungen."
# The address is spelled out, as a printed sheet has no links.
MARKDOWN = f"Datenquelle: {PROVIDER}, {NAME} (<{URL}>). {OWN_CALCULATION}"


def data_sets(sources: Iterable[Source]) -> list[str]:
    """Return the address of each data set of Destatis among the sources."""
    return list(dict.fromkeys(source.link for source in sources if source.is_destatis))


def data_sets_in(figures: Iterable[Figures]) -> list[str]:
    inputs = (value for sheet in figures for value in sheet.all_inputs())
    return data_sets(value.reading.source for value in inputs if value.reading)


def missing_from(sheet: Sheet) -> list[str]:
    """Return the data sets of a sheet whose stored wording lacks the note."""
    blocks = (block for section in sheet.sections for block in section.blocks)
    has_note = any(isinstance(block, Prose) and URL in block.markdown for block in blocks)
    return [] if has_note else data_sets_in([sheet.figures])


def records(figures: Iterable[Figures]) -> list[dict[str, str]]:
    """Return the note for a data file, once for each data set that the figures use."""
    note = {"provider": PROVIDER, "licence": NAME, "licence_url": URL, "changes": OWN_CALCULATION}
    return [{**note, "data_set": address} for address in data_sets_in(figures)]
