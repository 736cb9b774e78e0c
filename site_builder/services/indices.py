"""Shows, imports and fetches index values. An import is planned first, and then applied."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from site_builder.importing import genesis
from site_builder.importing.choice import choose
from site_builder.importing.effects import SheetEffect, sheet_effects
from site_builder.importing.fetching import can_be_fetched, configured_url, fetch
from site_builder.importing.index_file import (
    IndexFile,
    existing_file,
    file_to_import_into,
    index_paths,
)
from site_builder.importing.plan import Plan, Request, make_plan
from site_builder.importing.reading.download import Offer, read_download
from site_builder.importing.status import Status, status_of
from site_builder.language import _, ngettext
from site_builder.loading.indices import read_index
from site_builder.loading.project import load_project
from site_builder.model.amounts import Amount
from site_builder.model.index import Index, Source
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.model.tariff import Tariff
from site_builder.pricing.released import ReleasedSheets
from site_builder.releasing.tariffs import tariff_pricer, tariff_releases
from site_builder.services.errors import bad_request


@dataclass(frozen=True)
class Fetched:
    """The outcome for one index. With neither plan nor problems, GENESIS has nothing newer."""

    name: str  # of the file, or the id if there is no such file
    plan: Plan | None = None
    problems: Sequence[Problem] = ()
    series: tuple[Offer, list[Offer]] | None = None  # the index's, and all that came with it


def show_index(index_id: str, *, project: str | Path = ".") -> Index:
    """Return one index, even if the rest of the project does not load."""
    file = existing_file(Path(project), index_id)
    return read_index(file.text, file.name, file.id)


def index_status(
    *, today: date | None = None, project: str | Path = "."
) -> tuple[date, list[Status]]:
    """Return the day that counts as today, and what each running tariff still needs."""
    content = load_project(Path(project))
    day = content.site.today(today)
    running = [tariff for tariff in content.tariffs.values() if (tariff.until or day) >= day]
    return day, [status_of(tariff_pricer(content, tariff), day) for tariff in running]


def plan_import(
    download: Path,
    into: str,
    *,
    series: str | None = None,
    product: str | None = None,
    retrieved: date | None = None,
    rebase_from: date | None = None,
    factor: Amount | None = None,
    project: str | Path = ".",
) -> Plan:
    """Work out what the download would change in the index `into`, and write nothing."""
    if factor and (not rebase_from or factor.value <= 0):
        raise bad_request(
            _("A factor is a number above 0, and needs a day to rebase from."), needs="factor"
        )
    file = file_to_import_into(Path(project), into)
    offers = read_download(download)
    offer = choose(offers, series, file.index.source if file.index else Source(), str(download))
    request = Request(date.today(), retrieved, product or "", rebase_from, factor)
    return make_plan(file, offer, offers, request)


def apply_import(plan: Plan, *, accept_revisions: bool = False) -> None:
    """Write the index file. Revised values are refused unless the user has accepted them."""
    if plan.revisions and not accept_revisions:
        (old, new), *others = plan.revisions
        facts = {"period": old.period, "old": old.amount, "new": new.amount}
        raise ContentError.at(
            old.location if old.location.file else Location(plan.file.name),
            ngettext(
                "The download revises {period} from {old} to {new}, and {count} more, so nothing "
                "was written.",
                "The download revises {period} from {old} to {new}, and {count} more, so nothing "
                "was written.",
                len(others),
                **facts,
            )
            if others
            else _(
                "The download revises {period} from {old} to {new}, so nothing was written.",
                **facts,
            ),
            _("Check that it is the right series, then accept the revisions."),
            needs="accept_revisions",
        )
    if plan.data and plan.changes_file:
        plan.file.replace(plan.data)


def import_effects(plan: Plan, *, project: str | Path = ".") -> list[SheetEffect]:
    """Return how the plan moves each sheet's prices, whether or not it has been applied.

    Raises ContentError if the project does not load, as when a tariff names an index whose file
    the plan has yet to create.
    """
    content = load_project(Path(project))

    def releases_of(tariff: Tariff) -> ReleasedSheets:
        return tariff_pricer(content, tariff, tariff_releases(content, tariff.id)).releases

    return list(sheet_effects(content, plan, releases_of))


def plan_fetches(
    ids: Sequence[str] = (),
    *,
    token: str,
    timeout: float = 300,
    progress: Callable[[str], None] = lambda message: None,
    project: str | Path = ".",
) -> Iterator[Fetched]:
    """Ask GENESIS for each index, or for those in `ids`, and yield a plan for each.

    A faulty index does not stop the others, but a fault of the connection or the token does.
    """
    folder = Path(project)
    files: list[IndexFile] = []
    for index_id in dict.fromkeys(ids or index_paths(folder)):
        try:
            file = existing_file(folder, index_id)
            if file.index and can_be_fetched(file.index):
                files.append(file)
            elif ids:
                raise ContentError.at(
                    Location(file.name, 1),
                    _("This index names no GENESIS table and code."),
                    _("Add, for example, 'source: {{table: 61111-0006, code: CC13-77}}'."),
                )
        except ContentError as error:
            yield Fetched(index_id, problems=error.problems)
    if files:
        yield from _fetch_all(
            genesis.Genesis(configured_url(folder), token, timeout, progress), files
        )


def _fetch_all(service: genesis.Genesis, files: list[IndexFile]) -> Iterator[Fetched]:
    today = date.today()
    for number, file in enumerate(files, 1):
        assert file.index
        table = file.index.source.table
        service.progress(
            _(
                "[{number}/{count}] {file}: asking for table {table}",
                number=number,
                count=len(files),
                file=file.id,
                table=table,
            )
        )
        series = None
        try:
            series = fetch(service, file.index, today)
            yield Fetched(file.name, make_plan(file, *series, Request(today)), series=series)
        except ContentError as error:
            yield Fetched(file.name, problems=error.problems, series=series)
        except genesis.GenesisError as error:
            if error.status == genesis.NOTHING_NEWER:
                yield Fetched(file.name)
                continue
            problem = Problem(file.index.location, error.message, error.cure)
            yield Fetched(file.name, problems=[problem])
            if error.affects_every_table and (left := files[number:]):
                service.progress(
                    _("Not asked for: {left}.", left=", ".join(other.id for other in left))
                )
                return
