"""The closing sections of a sheet: index values, sources, the network and the clause text."""

from dataclasses import replace
from itertools import takewhile

from site_builder.model.network import Network
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import Reading
from site_builder.sheets import german, licence, provenance
from site_builder.sheets.document import (
    Block,
    Cell,
    Paragraph,
    Prose,
    RowGroup,
    Section,
    Table,
    TableRow,
)
from site_builder.sheets.reduction import shown

SOURCES = "quellen"


def _readings_by_index(figures: Figures) -> dict[str, list[Reading]]:
    """Return each reading as the clause uses it: rounded, but not converted or rebased."""
    by_index: dict[str, list[Reading]] = {}
    for symbol in figures.all_inputs():
        if reading := symbol.reading:
            roundings = [*takewhile(lambda step: step.rounding, symbol.steps)]
            used = replace(reading, amount=roundings[-1].result) if roundings else reading
            by_index.setdefault(reading.index, []).append(used)
    return by_index


def index_values_section(figures: Figures) -> Section | None:
    """List every index value that the sheet uses, with the day on which it was retrieved."""
    groups = []
    for readings in _readings_by_index(figures).values():
        rows = []
        for reading in sorted(readings, key=lambda reading: reading.window):
            facts = [provenance.window(reading), reading.product, "vorläufig" * reading.provisional]
            cells = (
                Cell(german.capitalised(", ".join(filter(None, facts))), "header"),
                Cell(german.short_day(reading.retrieved) if reading.retrieved else "–"),
                Cell(shown(reading.amount, 4).text, "number"),
                Cell(provenance.unit_or_base(reading.unit, reading.base), "unit"),
            )
            rows.append(TableRow(cells))
        heading = Cell(readings[0].name, "header", index=readings[0].index)
        groups.append(RowGroup(tuple(dict.fromkeys(rows)), heading))
    head = (Cell("Zeitraum"), Cell("Abgerufen am"), Cell("Wert", "number"), Cell("Einheit", "unit"))
    table = Table("list", (head,), tuple(groups))
    return Section("indexwerte", "Alle verwendeten Indexwerte", (table,)) if groups else None


def sources_section(figures: Figures, detailed: bool) -> Section | None:
    """List each index's source, with its description if `detailed`, else its last retrieval."""
    rows = []
    for readings in _readings_by_index(figures).values():
        first = readings[0]
        retrieved = max(filter(None, (reading.retrieved for reading in readings)), default=None)
        facts = [f"zuletzt abgerufen am {german.short_day(retrieved)}"] if retrieved else []
        origin = provenance.source(first.source) or ("" if first.source.url else "nicht angegeben")
        description = first.description if detailed else ""
        name = Cell(first.name, "header", markdown=description, index=first.index)
        source = Cell(origin, details=() if detailed else tuple(facts), url=first.source.link)
        rows.append(TableRow((name, source)))
    head = (Cell("Index oder Preis"), Cell("Veröffentlicht von"))
    blocks: list[Block] = [Table("list", (head,), (RowGroup(tuple(rows)),))]
    if licence.data_sets_in([figures]):
        blocks.append(Prose(licence.MARKDOWN, small=True))
    return Section(SOURCES, "Quellen", tuple(blocks)) if rows else None


def publishers_note(figures: Figures) -> list[Paragraph]:
    """Name who publishes each index, for a calculation that stands without the list of sources."""
    names: dict[str, list[str]] = {}
    for first, *_others in _readings_by_index(figures).values():
        if origin := provenance.source(first.source) or first.source.link:
            names.setdefault(origin, []).append(first.name)
    listed = "; ".join(f"{origin} ({german.listing(own)})" for origin, own in names.items())
    return [Paragraph(f"Quelle: {listed}.", small=True)] if listed else []


def _heat_balance(network: Network) -> str:
    """Word the losses with the quantities that they relate to, as far as those are stated."""
    quantities = (("eingespeist", network.fed_in_mwh), ("geliefert", network.delivered_mwh))
    stated = [f"{german.with_unit(mwh, 'MWh')} {verb}" for verb, mwh in quantities if mwh]
    if network.losses_mwh is None:
        return ", ".join(stated)
    losses = german.with_unit(network.losses_mwh, "MWh im Jahr")
    if network.losses_percent:
        losses += f", {german.percent(network.losses_percent)} der eingespeisten Wärme"
    return f"{losses} ({', '.join(stated)})" if stated else losses


def network_section(network: Network) -> Section | None:
    figures = (
        ("Primärenergiefaktor", network.primary_energy_factor, ""),
        ("Anteil erneuerbarer Energien", network.renewable_percent, "%"),
        ("CO₂-Emissionen", network.co2_g_per_kwh, "g/kWh"),
    )
    fuels = (f"{fuel.name} {german.percent(fuel.percent)}" for fuel in network.fuel_mix)
    facts = {
        "Netzverluste" if network.losses_mwh else "Wärme im Jahr": _heat_balance(network),
        **{name: german.with_unit(amount, unit) for name, amount, unit in figures if amount},
        "Energieträger": ", ".join(fuels),
    }
    rows = tuple(
        TableRow((Cell(name, "header"), Cell(text))) for name, text in facts.items() if text
    )
    head = (Cell("Kennzahl"), Cell(f"Wert für {network.year}" if network.year else "Wert"))
    table = Table("list", (head,), (RowGroup(rows),))
    return Section("netz", "Das Wärmenetz", (table,)) if rows else None


def clause_section(markdown: str) -> Section | None:
    return Section("klausel", "Preisänderungsklausel", (Prose(markdown),)) if markdown else None
