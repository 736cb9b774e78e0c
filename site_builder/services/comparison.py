"""Makes the table for the trade's comparison site: one row for each network."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from pathlib import Path

from site_builder.language import _
from site_builder.loading.project import load_project
from site_builder.model.amounts import Amount
from site_builder.model.notation import require_known_years
from site_builder.model.problems import ContentError, Location, Problem, quoted
from site_builder.model.project import Project
from site_builder.model.standard_cases import STANDARD_CASES
from site_builder.model.tariff import Tariff
from site_builder.pricing.pricer import applying
from site_builder.publishing.catalogue import tariff_view
from site_builder.rendering import addresses
from site_builder.rendering.csv_table import Field, csv_table
from site_builder.rendering.site.calculator import CalculatorModel, calculator_model
from site_builder.services.export_files import check_place, checked_suffix, write_export
from site_builder.sheets import german

SUFFIXES = (".csv", ".xlsx")
# A column that a key under `network` fills has that key's name.
COLUMNS = {
    "state": "Bundesland",
    "town": "Stadt",
    "company": "Unternehmen",
    "name": "Netz",
    "website": "Website",
    **{case: f"{case} in ct/kWh brutto" for case in STANDARD_CASES},
    "stand": "Preisstand",
    "cycle": "Anpassungszyklus",
    "capacity_mw": "Netzgröße in MW",
    "losses_mwh": "Netzverluste in MWh",
    "fed_in_mwh": "Netzverluste in %",
    "fuel_mix": "Energieträger",
    "renewable_percent": "Anteil erneuerbarer Energien in %",
    "chp_percent": "KWK-Anteil in %",
    "primary_energy_factor": "Primärenergiefaktor",
    "tariff": "Tarif",
    "remarks": "Hinweis",
}
_CYCLES = {1: "jährlich", 2: "halbjährlich", 4: "vierteljährlich", 12: "monatlich"}


@dataclass(frozen=True)
class Comparison:
    """`notes` name each empty cell, and each choice that was made."""

    on: date
    rows: tuple[tuple[Field, ...], ...]
    notes: tuple[Problem, ...]
    shared: tuple[tuple[Tariff, ...], ...]  # of each network with several, the chosen one first

    def file(self, suffix: str) -> bytes:
        columns = list(COLUMNS.values())
        if suffix == ".csv":
            return csv_table(columns, self.rows)
        from site_builder.rendering.exports.excel import excel_table  # slow to load

        return excel_table("Preisvergleich", columns, self.rows, self.on)


@dataclass(frozen=True)
class _Candidate:
    """A tariff with what its page shows on the day. It has no `costs` if no sheet is in force."""

    tariff: Tariff
    costs: CalculatorModel | None

    @property
    def prices(self) -> dict[str, Field]:
        cases = self.costs.cases if self.costs else ()
        return {case.name: case.cost.gross_ct_per_kwh for case in cases if case.cost}


def export_comparison(
    on: date, out: Path, *, project: str | Path = ".", prefer: Sequence[str] = ()
) -> Comparison:
    """Write the table in the format of the file's suffix."""
    suffix = checked_suffix(out, SUFFIXES)
    check_place(out, Path(project))
    comparison = compare_networks(load_project(Path(project)), on, prefer)
    write_export(out, comparison.file(suffix))
    return comparison


def compare_networks(project: Project, on: date, prefer: Sequence[str] = ()) -> Comparison:
    """Return the table. `prefer` names tariffs that are to stand for their networks."""
    require_known_years(on)
    preferred = {project.tariff(name).id for name in prefer}
    notes = [problem for error in project.incomplete.values() for problem in error.problems]
    networks: dict[object, list[_Candidate]] = {}
    for tariff in sorted(project.tariffs.values(), key=lambda tariff: tariff.id):
        view = tariff_view(project, tariff.id, today=on)
        if view and view.published:
            sheet = view.current(on)
            candidate = _Candidate(tariff, calculator_model(view, sheet, on) if sheet else None)
            networks.setdefault(_network_key(tariff), []).append(candidate)
        elif tariff.sheets or tariff.id in preferred:
            message = _("The tariff has no published sheet, so it is left out.")
            notes.append(Problem(tariff.location, message))
    if not networks:
        message = _("No tariff has a published sheet, so there is nothing to compare.")
        raise ContentError([Problem(Location("content/tariffs"), message), *notes])

    def rank(one: _Candidate) -> tuple[bool, bool, int, int]:
        return (
            one.tariff.id not in preferred,
            not one.costs,
            -len(one.prices),
            len(one.tariff.files),
        )

    ranked = [sorted(found, key=rank) for found in networks.values()]
    rows = [_row(project, found, on, notes) for found in ranked]
    shared = (tuple(one.tariff for one in found) for found in ranked if found[1:])
    if not (project.site.base_url or project.site.publisher.website):
        notes.append(_empty(project.site.location, ["website"], _("Add 'base_url'.")))
    return Comparison(on, tuple(rows), tuple(notes), tuple(shared))


def _network_key(tariff: Tariff) -> object:
    """Tariffs with the same key share a row."""
    name = " ".join(tariff.network.name.casefold().split())
    return ("network", name) if name else ("tariff", tariff.id)


def _row(
    project: Project, candidates: Sequence[_Candidate], on: date, notes: list[Problem]
) -> tuple[Field, ...]:
    """Return the row of the first candidate, and add to `notes`."""
    chosen, *others = candidates
    tariff, costs, site = chosen.tariff, chosen.costs, project.site
    if others:
        notes.append(_choice(tariff, [other.tariff for other in others]))
    facts = _network_facts(tariff)
    for other in (candidate.tariff for candidate in others):
        stated = {key: value for key, value in _network_facts(other).items() if value}
        both = (key for key in stated if key != "name" and facts[key])
        if differing := [key for key in both if _plain(facts[key]) != _plain(stated[key])]:
            notes.append(_contradiction(tariff, other, differing))
        else:
            facts |= {key: value for key, value in stated.items() if not facts[key]}
    # A tariff's places differ from those of another, so they only stand in for the town.
    facts["town"] = facts["town"] or ", ".join(p for p in tariff.places if not p.isdigit())
    if missing := [key for key, value in facts.items() if not value and key in COLUMNS]:
        cure = _("Add under 'network': {keys}.", keys=", ".join(missing))
        notes.append(_empty(tariff.location, missing, cure))
    notes += _missing_prices(chosen, on)
    if not (cycle := _cycle(tariff, on) if costs else "") and costs:
        cure = _("No price has a formula with 'adjusts'. Enter the cycle by hand, if there is one.")
        notes.append(_empty(tariff.location, ["cycle"], cure))
    cells = facts | chosen.prices
    cells |= {
        "company": site.publisher.name,
        "website": site.base_url + addresses.tariff(tariff.id, "")
        if site.base_url
        else site.publisher.website,
        "stand": costs.stand if costs and chosen.prices else None,
        "cycle": cycle,
        "tariff": tariff.name,
        "remarks": " ".join(_remarks(costs, facts["year"])),
    }
    return tuple(cells.get(key) for key in COLUMNS)


def _plain(fact: Field) -> object:
    """Return what counts in a comparison, in which 0.7 equals 0.70."""
    return fact.value if isinstance(fact, Amount) else fact


def _network_facts(tariff: Tariff) -> dict[str, Field]:
    network = tariff.network
    fuels = (f"{fuel.name} {german.number(fuel.percent)} %" for fuel in network.fuel_mix)
    return {key: getattr(network, key) for key in COLUMNS if hasattr(network, key)} | {
        "fed_in_mwh": network.losses_percent,
        "fuel_mix": ", ".join(fuels),
        "year": str(network.year or ""),
    }


def _cycle(tariff: Tariff, on: date) -> str:
    """Say how often the prices are adjusted, and name them if they differ in that."""
    names: dict[str, list[str]] = {}
    for price in tariff.prices.values():
        for terms in applying(price, on):
            days = sorted({day for schedule in terms.schedules() for day in schedule.days})
            if days and terms.billing.billed != "false":
                gaps = {(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(days)}
                word = _CYCLES.get(len(days)) if gaps <= {(12 // len(days), 0)} else None
                names.setdefault(word or f"{len(days)}-mal im Jahr", []).append(terms.name)
    if len(names) == 1:
        return next(iter(names))
    return "; ".join(f"{word} ({german.listing(prices)})" for word, prices in names.items())


def _remarks(costs: CalculatorModel | None, year: Field) -> Iterator[str]:
    priced = [case for case in costs.cases if case.cost] if costs else []
    if any(case.provisional for case in priced):
        yield "Die Preise sind vorläufig."
    if priced and costs and costs.last_day:
        yield f"Die Preise gelten für das ganze Jahr bis {german.short_day(costs.last_day)}."
    cases: dict[str, list[str]] = {}
    for case in priced:
        if assumed := "; ".join([*case.quantities, *case.assumed]):
            cases.setdefault(assumed, []).append(case.name)
    for assumed, names in cases.items():
        yield f"Angenommen für {german.listing(names)}: {assumed}."
    if year:
        yield f"Netzdaten von {year}."


def _missing_prices(candidate: _Candidate, on: date) -> Iterator[Problem]:
    where, costs = candidate.tariff.location, candidate.costs
    missing = [name for name in STANDARD_CASES if name not in candidate.prices]
    if costs is None:
        cure = _("No sheet is in force on {day}. Publish one, or choose another day.", day=on)
        yield _empty(where, [*missing, "stand", "cycle"], cure)
        return
    cases = {case.name: case for case in costs.cases}
    cures: dict[str, list[str]] = {}
    for name in missing:
        case = cases.get(name)
        if left_out := case.left_out if case else costs.left_out:
            cure = _(
                "A year's cost would lack {prices}. Check 'unit' and 'billed'.", prices=left_out
            )
        elif case and case.beyond:
            cure = _("The last band of {price} ends below that size.", price=quoted(case.beyond))
        elif case and case.lacks:
            cure = _("State the quantities that the prices need under 'standard_cases'.")
        else:
            cure = _("The prices make no yearly bill. Check 'unit' and 'billed'.")
        cures.setdefault(cure, []).append(name)
    yield from (_empty(where, names, cure) for cure, names in cures.items())


def _empty(where: Location, keys: Sequence[str], cure: str) -> Problem:
    columns = "; ".join(COLUMNS[key] for key in keys)
    return Problem(where, _("Left empty: {columns}.", columns=columns), cure)


def _choice(chosen: Tariff, others: Sequence[Tariff]) -> Problem:
    message = _(
        "The row of the network {network} has the prices of {tariff}, not those of {others}.",
        network=quoted(chosen.network.name),
        tariff=quoted(chosen.name),
        others=", ".join(quoted(other.name) for other in others),
    )
    return Problem(chosen.location, message, needs="preferred_tariff")


def _contradiction(chosen: Tariff, other: Tariff, keys: Sequence[str]) -> Problem:
    message = _(
        "This tariff and {file} name the same network, but differ in {keys}. The row follows that "
        "file.",
        file=chosen.location.file,
        keys=", ".join(keys),
    )
    return Problem(other.location, message, _("Make them agree, or name the networks apart."))
