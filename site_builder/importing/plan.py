"""Works out what an import would do to an index file, without writing anything."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from site_builder.importing import identity, rebasing
from site_builder.importing.changes import (
    Changes,
    KeyPath,
    Stored,
    compare,
    series_name_in,
    stated_means_that_differ,
    stored_in,
)
from site_builder.importing.index_file import IndexFile
from site_builder.importing.index_text import Rebase, Update, updated
from site_builder.importing.placing import place_runs
from site_builder.importing.reading.download import Offer
from site_builder.importing.reading.values import Run
from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.index import Index, Observation, Source
from site_builder.model.limits import PROBLEMS_PER_FILE
from site_builder.model.problems import ContentError, Location
from site_builder.pricing.index_levels import holds_levels, impossible_level


@dataclass(frozen=True)
class Request:
    """The settings of an import. `retrieved` defaults to the download's date, or `today`."""

    today: date
    retrieved: date | None = None
    product: str = ""
    rebase_from: date | None = None
    factor: Amount | None = None


@dataclass(frozen=True)
class Plan:
    """What an import changes in `file`. Afterwards it holds `data`, which loads as `after`."""

    file: IndexFile
    after: Index
    data: bytes | None
    update: Update
    differing_means: list[tuple[Observation, Amount]]  # each stated mean, and that of its months

    @property
    def changes_file(self) -> bool:
        return self.data != self.file.data

    @property
    def revisions(self) -> list[tuple[Observation, Observation]]:
        return [pair for changes in self.update.changes for pair in changes.revised]


def make_plan(file: IndexFile, offer: Offer, offers: list[Offer], request: Request) -> Plan:
    """Plan the import of `offer`, which is one of the series (`offers`) in a download."""
    index, year = file.index, offer.heading.base
    offered_source = identity.source_of(offer, offers)
    retrieved = request.retrieved or offer.origin.retrieved or request.today
    bases = rebasing.bases_of(index) if index else {}
    if index:
        other_base = bool(year and bases and year != max(bases))
        identity.refuse_other_series(index, offer, offers, other_base)
    runs = place_runs(file, offer, request.product)
    rebase = None
    if index and year and bases and year not in bases:
        link = rebasing.link_bases(index, year, next(iter(runs.values())), offer.location)
        if request.rebase_from is None:
            raise rebasing.other_base_error(index, year, link, offer.location)
        rebase = Rebase(link.older, link.newer, request.rebase_from, request.factor)
        runs = {("bases", str(year), "values"): run for run in runs.values()}
    elif request.rebase_from and not (year and year in bases and len(bases) > 1):
        raise ContentError.at(
            offer.location,
            _(
                "There is nothing to rebase: that needs one base year in the index file and "
                "another in the download."
            ),
            _("State the old 'base' in the index file, or import without rebasing."),
            needs="no_rebase",
        )
    changes: list[Changes] = []
    means: list[tuple[Observation, Amount]] = []
    for path, run in runs.items():
        stored = _stored_at(index, path)
        changes.append(compare(path, stored, run, retrieved))
        means += stated_means_that_differ(stored, run)
    if index and not rebase:
        identity.refuse_unproven_series(index, offer, offered_source, changes)
    is_current = not (year and bases and year < max(bases))
    source = identity.source_to_record(
        index.source if index else Source(), offered_source, bool(rebase)
    )
    update = Update(offer, changes, source if is_current else {}, retrieved, rebase)
    data, after = updated(file, update)
    if holds_levels(after):
        _refuse_impossible_levels(after, changes, runs, offer.location.file)
    return Plan(file, after, data, update, means)


def _refuse_impossible_levels(
    index: Index, changes: list[Changes], runs: Mapping[KeyPath, Run], download: str
) -> None:
    problems = [
        impossible_level(
            index,
            new.period,
            new.amount,
            Location(download, runs[part.path].values[new.period].line),
        )
        for part in changes
        for new in part.written
        if new.amount.value <= 0
    ]
    if problems:
        raise ContentError(problems[:PROBLEMS_PER_FILE])


def _stored_at(index: Index | None, path: KeyPath) -> Stored:
    return stored_in(index.all_series().get(series_name_in(path))) if index else {}
