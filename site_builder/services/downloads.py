"""Reads an uploaded, pasted or fetched table, and finds the indices that it holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from site_builder.importing.choice import matching_source, words
from site_builder.importing.index_file import IndexFile
from site_builder.importing.plan import Plan, Request, make_plan
from site_builder.importing.reading.download import Offer, read_reply
from site_builder.importing.reading.times import is_time, month_comes_first, read_time
from site_builder.language import _
from site_builder.loading.ambiguity import may_be_thousands
from site_builder.model.amounts import Amount
from site_builder.model.index import Index
from site_builder.model.notation import NotationError, plain, read_period, refuse_possible_thousand
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.model.project import Project
from site_builder.services.errors import bad_request
from site_builder.services.indices import plan_fetches

# A number that shows what its points mean: 41.2, 0.125 or 1.234,5.
_CLEAR_NUMBER = re.compile(r"[-+]?(\d+\.(\d{1,2}|\d{4,})|0\.\d+|[\d.]+\.\d{3},\d+)")
_SPAN_MARK = re.compile(r" bis |\.\.\.?|…| - ")
_WORDS_BEFORE_PERIOD = re.compile(r"^((mittelwert|durchschnitt|wert) )?(vo[nm]|im|für) ", re.I)


@dataclass(frozen=True)
class Download:
    """The series of a table, without its rates of change."""

    name: str
    series: Sequence[tuple[Offer, list[Offer]]]  # each with all series of its file
    matches: Sequence[tuple[int, str]] = ()  # a position in `series`, and the id of its index
    problems: Sequence[Problem] = ()  # of the indices that could not be fetched


@dataclass(frozen=True)
class ImportChoice:
    """What the user adds to a series. `base` counts only if its heading names none."""

    product: str = ""
    base: int | None = None
    rebase_from: date | None = None
    factor: Amount | None = None


def read_upload(project: Project, data: bytes, name: str) -> Download:
    offers = read_reply(data, name)
    levels = [offer for offer in offers if not offer.heading.is_rate]
    if not levels:
        raise ContentError.at(
            Location(name),
            _("The file holds only rates of change, not the index itself."),
            _("A price clause needs the level, which has a base such as 2020=100, or a price."),
        )
    matches = [
        (levels.index(offer), index.id)
        for index in project.indices.values()
        if (offer := _series_of(index, levels))
    ]
    return Download(name, [(offer, offers) for offer in levels], matches)


def _series_of(index: Index, levels: list[Offer]) -> Offer | None:
    """Return the one series with the index's code, label, table or name."""
    source = index.source
    found = matching_source(levels, source)
    if not (found or source.code) and source.table:
        found = [offer for offer in levels if offer.origin.table == source.table]
    if not found:
        found = [offer for offer in levels if words(offer.heading.label) == words(index.name)]
    # The same code may stand for other goods in another statistic.
    if re.match(r"\d{5}-", source.table):
        found = [offer for offer in found if offer.origin.statistic in ("", source.table[:5])]
    return found[0] if len(found) == 1 else None


def read_pasted(project: Project, text: str, name: str) -> Download:
    """Read columns from a spreadsheet, or lines such as `Januar 2024 173,3` from a letter."""
    lines = _as_columns([_with_tab(line) for line in text.splitlines()])
    cells = [
        (number, plain(cell))
        for number, line in enumerate(lines, 1)
        for cell in re.split(r"[\t;]", line)
        if not is_time(cell.strip())
    ]
    if not any(_CLEAR_NUMBER.fullmatch(cell) for _number, cell in cells):
        for number, cell in cells:
            try:
                refuse_possible_thousand(cell)
            except NotationError as error:
                raise ContentError.at(Location(name, number), error.message, error.cure) from None
    return read_upload(project, "\n".join([*lines, ""]).encode(errors="replace"), name)


def _as_columns(lines: list[str]) -> list[str]:
    """Turn a row of periods above a row of values into two columns."""
    rows = [line.split("\t") for line in lines if line.strip()]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return lines
    is_header = sum(map(is_time, rows[0])) > 1 and not any(map(is_time, rows[1]))
    return ["\t".join(pair) for pair in zip(*rows, strict=True)] if is_header else lines


def pasted_means(text: str) -> list[list[str]]:
    """Return the two cells of each line if any names a span of months, which no download has."""
    rows = [re.split(r"[\t;]", line.strip()) for line in text.splitlines() if line.strip()]
    if rows and not re.search("[0-9]", rows[0][0]) and not is_time(rows[0][0]):
        del rows[0]  # a heading
    has_span = any(len(_ends_of_span(_bare_period(row[0]))) > 1 for row in rows)
    return rows if has_span and all(len(row) == 2 for row in rows) else []


def _with_tab(line: str) -> str:
    """Split a line after its period. Left whole, it would be passed over as a remark."""
    if re.search(r"[\t;]", line) or is_time(line.strip()):
        return line
    for gap in reversed(list(re.finditer(r":?\s+(?=[-+−]?[0-9])", line[:80]))):
        if is_time(period := line[: gap.start()].strip()):
            return f"{period}\t{line[gap.end() :]}"
    return line


def fetch_download(folder: Path, token: str, name: str) -> Download:
    """Ask GENESIS for each index that names its table."""
    series: list[tuple[Offer, list[Offer]]] = []
    matches: list[tuple[int, str]] = []
    problems: list[Problem] = []
    for fetched in plan_fetches(token=token, timeout=120, project=folder):
        if fetched.series:
            matches.append((len(series), Path(fetched.name).stem))
            series.append(fetched.series)
        else:
            problems += fetched.problems
    return Download(name, series, matches, problems)


def plan_series(download: Download, position: int, file: IndexFile, choice: ImportChoice) -> Plan:
    """Work out what one series of the download would change in an index."""
    if choice.factor and choice.factor.value <= 0:
        raise bad_request(_("The factor {factor} is not above 0.", factor=choice.factor))
    offer, offers = download.series[position]
    heading, index = offer.heading, file.index
    if not (heading.base or heading.unit):
        # The unit decides whether 1.234 may mean a thousand.
        unit = index.unit if index and may_be_thousands(index.unit) else ""
        completed = replace(offer, heading=heading._replace(base=choice.base, unit=unit))
        offer, offers = completed, [completed if other is offer else other for other in offers]
    request = Request(date.today(), None, choice.product, choice.rebase_from, choice.factor)
    return make_plan(file, offer, offers, request)


def read_typed_period(text: str) -> Period:
    """Read `Juli 2024`, `Januar bis Juni 2024` or `(Okt. 22-Sep. 23)`. Raises NotationError."""
    times = [read_time(part.strip()) for part in _ends_of_span(_bare_period(text))]
    if len(times) > 2 or not (times[0] and times[-1]):
        return read_period(text)
    month_comes_first(filter(None, times))  # refuses 03/04/2024
    first = times[0]._replace(year=times[0].year or times[-1].year)
    ends = (first.period(), times[-1].period())
    if len(times) == 1:
        return ends[0]
    return read_period(f"{str(ends[0]).split('..')[0]}..{str(ends[1]).split('..')[-1]}")


def _bare_period(text: str) -> str:
    return _WORDS_BEFORE_PERIOD.sub("", plain(text.replace("–", " - ")).strip("() "))


def _ends_of_span(text: str) -> list[str]:
    """Split a span in two. A bare hyphen may also belong to one end, as in `Okt-22-Sep-23`."""
    if is_time(text) or _SPAN_MARK.search(text):
        return _SPAN_MARK.split(text)
    splits = [[text[: mark.start()], text[mark.end() :]] for mark in re.finditer("-", text)]
    spans = [
        ends
        for ends in splits
        if all((time := read_time(end.strip())) and not time.day for end in ends)
    ]
    return spans[0] if len(spans) == 1 else [text]
