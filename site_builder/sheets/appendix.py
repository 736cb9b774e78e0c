"""The closing sections of a sheet: index values, sources, the network and the clause text."""

from dataclasses import replace
from itertools import takewhile

from site_builder.model.tariff import Network
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import Reading
from site_builder.sheets import german, provenance
from site_builder.sheets.document import Cell, Prose, RowGroup, Section, Table, TableRow
from site_builder.sheets.reduction import shown


def _readings(figures: Figures) -> dict[str, list[Reading]]:
    by_index: dict[str, list[Reading]] = {}
    for each in (each for value in figures.all_values() for each in value.inputs):
        if reading := each.reading:
            # A mean is listed as the clause uses it: rounded, but not converted.
            rounded = [*takewhile(lambda step: step.rounding, each.steps)]
            used = replace(reading, amount=rounded[-1].result) if rounded else reading
            by_index.setdefault(reading.index, []).append(used)
    return by_index


def index_values_section(figures: Figures) -> Section | None:
    """Every value with the day on which it was looked up."""
    groups = []
    for readings in _readings(figures).values():
        rows = []
        for reading in sorted(readings, key=lambda each: each.window):
            value = shown(reading.amount, 4)
            facts = [provenance.window(reading), reading.product]
            cells = (
                Cell(german.capitalised(", ".join(filter(None, facts))), "header"),
                Cell(german.short_day(reading.retrieved) if reading.retrieved else "–"),
                Cell(value.text, "number"),
                Cell(provenance.unit_or_base(reading.unit, reading.base), "unit"),
            )
            rows.append(TableRow(cells))
        heading = Cell(readings[0].name, "header", index=readings[0].index)
        groups.append(RowGroup(tuple(dict.fromkeys(rows)), heading))
    head = (Cell("Zeitraum"), Cell("Abgerufen am"), Cell("Wert", "number"), Cell("Einheit", "unit"))
    table = Table("list", (head,), tuple(groups))
    return Section("indexwerte", "Alle verwendeten Indexwerte", (table,)) if groups else None


def sources_section(figures: Figures, described: bool) -> Section | None:
    rows = []
    for readings in _readings(figures).values():
        first = readings[0]
        retrieved = max((each.retrieved for each in readings if each.retrieved), default=None)
        facts = (
            (f"zuletzt abgerufen am {german.short_day(retrieved)}",)
            if retrieved and not described
            else ()
        )
        origin = provenance.source(first.source) or ("" if first.source.url else "nicht angegeben")
        name = Cell(
            first.name, "header", markdown=first.description if described else "", index=first.index
        )
        rows.append(TableRow((name, Cell(origin, details=facts, url=first.source.url))))
    table = Table(
        "list", ((Cell("Index oder Preis"), Cell("Veröffentlicht von")),), (RowGroup(tuple(rows)),)
    )
    return Section("quellen", "Quellen", (table,)) if rows else None


def network_section(network: Network) -> Section | None:
    facts = (
        ("Netzverluste", network.losses_mwh, "MWh im Jahr"),
        ("Primärenergiefaktor", network.primary_energy_factor, ""),
        ("Anteil erneuerbarer Energien", network.renewable_percent, "%"),
    )
    rows = tuple(
        TableRow((Cell(name, "header"), Cell(german.with_unit(amount, unit))))
        for name, amount, unit in facts
        if amount
    )
    head = (Cell("Kennzahl"), Cell(f"Wert für {network.year}" if network.year else "Wert"))
    table = Table("list", (head,), (RowGroup(rows),))
    return Section("netz", "Das Wärmenetz", (table,)) if rows else None


def clause_section(markdown: str) -> Section | None:
    return Section("klausel", "Preisänderungsklausel", (Prose(markdown),)) if markdown else None
