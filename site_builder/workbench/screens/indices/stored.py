"""The project's index files, and what its tariffs still need of them."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

from flask import abort

from site_builder.importing.index_file import IndexFile
from site_builder.model.periods import Period
from site_builder.services.saving import StoredFile
from site_builder.workbench.current import workspace
from site_builder.workbench.forms import Form


@dataclass
class Needs:
    """By product or base year: the missing periods, and the day to confirm a levy for."""

    missing: dict[str, set[Period]] = field(default_factory=lambda: defaultdict(set))
    unconfirmed: dict[str, date] = field(default_factory=dict)


def needs_by_index() -> dict[str, Needs]:
    found: dict[str, Needs] = defaultdict(Needs)
    for status in (tariff.needs for tariff in workspace().overview() if tariff.needs):
        for gap in status.missing:
            found[gap.index].missing[gap.series].update(gap.periods)
        for levy in status.unconfirmed:
            days = found[levy.index].unconfirmed
            # The earliest day, as a later one may not be known yet.
            days[levy.series] = min(levy.needed_until, days.get(levy.series, date.max))
    return dict(found)


def index_file(index_id: str) -> IndexFile:
    name = workspace().files.by_id("indices").get(index_id) or abort(404)
    return IndexFile(index_id, workspace().folder / name, workspace().files.read(name).data)


def new_index_file(name: str) -> IndexFile:
    index_id = workspace().files.unused_id("indices", name)
    return IndexFile(index_id, workspace().folder / f"content/indices/{index_id}.yaml", None)


def as_stored(file: IndexFile) -> StoredFile:
    return StoredFile(file.name, file.data)


def year_in(form: Form, name: str) -> int | None:
    """Read a base year, typed as 2020 or as 2020=100."""
    text = form.text(name).replace(" ", "").removesuffix("=100")
    if len(text) == 4 and text.isascii() and text.isdigit():
        return int(text)
    if text:
        form.errors[name] = "Bitte geben Sie ein Jahr ein, zum Beispiel 2020."
    return None
