"""Runs the checks on a project, or on one sheet with its tariff and indices."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date

from site_builder.checks import registry
from site_builder.checks.finding import Fault, Finding
from site_builder.checks.subjects import ComputedSheet, Prices
from site_builder.checks.waiving import waived_and_merged, waiver_findings, waivers_of
from site_builder.language import _
from site_builder.model.index import Index
from site_builder.model.problems import ContentError
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff, Terms
from site_builder.model.waiver import Waiver
from site_builder.pricing.figures import sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.released import ReleasedSheets
from site_builder.pricing.results import PriceValue


def project_findings(
    project: Project,
    today: date | None = None,
    releases: Mapping[str, ReleasedSheets] | None = None,
    extra: Iterable[Finding] = (),
) -> list[Finding]:
    """Check the whole project. The `extra` findings are waived and sorted with the others."""
    day, found = project.site.today(today), list(extra)
    waivers: list[Waiver] = []
    maybe_needed: list[Waiver] = []
    for index in project.indices.values():
        found += _check_index(index)
        waivers += index.waivers
    extended = {file for tariff in project.tariffs.values() for file in tariff.files[1:]}
    for tariff in project.tariffs.values():
        waivers += tariff.waivers
        if not tariff.sheets and tariff.files[0] in extended:
            continue  # checked as part of each tariff that extends it
        pricer = _pricer(project, tariff, (releases or {}).get(tariff.id))
        found += _check_tariff(tariff, project)
        shown: set[Terms | None] = set()
        for entry in tariff.sheets.values():
            waivers += entry.waivers
            try:
                sheet = _computed_sheet(project, pricer, entry, day)
            except ContentError as error:
                found += _not_computable(error, tariff, entry)
                maybe_needed += [*entry.waivers, *_shared_waivers(project, tariff)]
                continue
            found += _check_sheet(sheet)
            prices = sheet.prices
            shown.update(prices.terms(value, first) for first, value in prices.dated)
        found += _check_unshown_clauses(pricer, shown, day)
    return _with_waivers(project, found, waivers, maybe_needed)


def sheet_findings(
    project: Project,
    tariff: Tariff,
    entry: SheetEntry,
    releases: ReleasedSheets | None = None,
    extra: Iterable[Finding] = (),
    today: date | None = None,
) -> list[Finding]:
    """Check one sheet with its tariff and indices, without computing any other sheet."""
    found = [*extra, *_check_tariff(tariff, project)]
    # Another sheet may need these waivers, so they are never reported as unused.
    maybe_needed = _shared_waivers(project, tariff)
    waivers = [*entry.waivers, *maybe_needed]
    pricer, indices = _pricer(project, tariff, releases), set(tariff.index_ids)
    try:
        sheet = _computed_sheet(project, pricer, entry, project.site.today(today))
    except ContentError as error:
        found += _not_computable(error, tariff, entry)
        maybe_needed += entry.waivers
    else:
        found += _check_sheet(sheet)
        indices = {symbol.index for symbol in sheet.figures.all_inputs()}
    for name in sorted(indices & project.indices.keys()):
        found += _check_index(project.indices[name])
    return _with_waivers(project, found, waivers, maybe_needed)


def _with_waivers(
    project: Project, found: list[Finding], waivers: list[Waiver], maybe_needed: list[Waiver]
) -> list[Finding]:
    """Apply the waivers and report the unused ones, except those that may be needed elsewhere."""
    in_use = set(maybe_needed).union(*(waivers_of(project, finding) for finding in found))
    return waived_and_merged(project, [*found, *waiver_findings(waivers, in_use)])


def _shared_waivers(project: Project, tariff: Tariff) -> list[Waiver]:
    indices = filter(None, map(project.indices.get, tariff.index_ids))
    return [*tariff.waivers, *(waiver for index in indices for waiver in index.waivers)]


def _pricer(project: Project, tariff: Tariff, releases: ReleasedSheets | None) -> Pricer:
    none = ReleasedSheets(required=project.site.released_only)
    return Pricer(tariff, project.indices, releases or none)


def _computed_sheet(
    project: Project, pricer: Pricer, entry: SheetEntry, today: date
) -> ComputedSheet:
    figures = pricer.releases.figures.get(entry.stand) or sheet_figures(pricer, entry)
    return ComputedSheet(project, pricer, entry, figures, today)


def _not_computable(error: ContentError, tariff: Tariff, entry: SheetEntry) -> Iterator[Finding]:
    what = (
        _("The draft of {stand} cannot be computed.", stand=entry.stand)
        if entry.draft
        else _("The sheet of {stand} cannot be computed.", stand=entry.stand)
    )
    for problem in error.problems:
        fault = Fault.of(problem, what)
        yield registry.SHEET_NOT_COMPUTABLE.finding(fault, tariff.id, entry.stand)


def _check_index(index: Index) -> Iterator[Finding]:
    for check in registry.INDEX_CHECKS:
        yield from (check.kind.finding(replace(f, index=index.id)) for f in check.faults(index))


def _check_tariff(tariff: Tariff, project: Project) -> Iterator[Finding]:
    for check in registry.TARIFF_CHECKS:
        yield from (check.kind.finding(f, tariff.id) for f in check.faults(tariff, project))


def _check_clauses(prices: Prices, stand: date | None) -> Iterator[Finding]:
    for check in registry.CLAUSE_CHECKS:
        yield from (check.kind.finding(f, prices.tariff.id, stand) for f in check.faults(prices))


def _check_sheet(sheet: ComputedSheet) -> Iterator[Finding]:
    stand = sheet.entry.stand
    yield from _check_clauses(sheet.prices, stand)
    for check in registry.SHEET_CHECKS:
        yield from (check.kind.finding(f, sheet.tariff.id, stand) for f in check.faults(sheet))


def _check_unshown_clauses(pricer: Pricer, shown: set[Terms | None], today: date) -> list[Finding]:
    """Check the clauses that are on no sheet yet, computed for their first day or for today."""
    tariff = pricer.tariff
    lines = {t.formula.location for t in shown if t and t.formula}
    lines |= {symbol.location for t in shown if t for symbol in t.symbols.values()}
    if not any(t.formula and t.formula.location not in lines for t in tariff.all_terms()):
        return []
    dated: list[tuple[date, PriceValue]] = []
    for price in tariff.prices.values():
        for version in price.versions:
            for terms in version.variants.values():
                first = max(version.start or date.min, terms.start or date.min)
                for day in (first, today) if first > date.min else (today,):
                    if price.version_on(day) is version and terms.applies_on(day):
                        with suppress(ContentError):
                            dated.append((day, pricer.values([terms], day)[0]))
                            break
    found = _check_clauses(Prices(tariff, tuple(dated), tariff.location), None)
    return [finding for finding in found if finding.location not in lines]
