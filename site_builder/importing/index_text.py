"""The new text of an index file, checked by loading it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import yaml

from site_builder.editing.yaml_edit import merge, nest
from site_builder.editing.yaml_text import Edit, Inline, block, text_scalar
from site_builder.importing.changes import Changes, stored_in
from site_builder.importing.index_file import IndexFile
from site_builder.importing.reading.download import Offer
from site_builder.loading.ambiguity import may_be_thousands
from site_builder.loading.indices import read_index
from site_builder.loading.text import decode
from site_builder.model import limits
from site_builder.model.amounts import Amount
from site_builder.model.index import Index, Observation
from site_builder.model.problems import ContentError, Location
from site_builder.model.units import canonical_unit


@dataclass(frozen=True)
class Rebase:
    older: int
    newer: int
    start: date
    factor: Amount | None


@dataclass(frozen=True)
class Update:
    offer: Offer
    changes: list[Changes]
    source: dict[str, str]  # the keys to set
    retrieved: date
    rebase: Rebase | None


def updated(file: IndexFile, index: Index | None, update: Update) -> tuple[str, Index]:
    if index and not update.rebase and not any(changes.written for changes in update.changes):
        return file.text, index
    try:
        text = _edited(file.text, index, update) if index else _created(file.id, update)
    except yaml.YAMLError:
        raise _not_editable(file) from None
    data = text.encode()
    if len(data) > limits.FILE_BYTES:
        raise ContentError.at(
            update.offer.location,
            f"The index file would be larger than {limits.FILE_BYTES // 1_000_000} MB.",
            "Import only the years that your tariffs need.",
        )
    try:
        after = read_index(decode(data, file.name), file.name, file.id)
    except ContentError as error:
        first = error.problems[0]
        message = f"Nothing was written, as the file would be faulty afterwards: {first.message}"
        raise ContentError.at(Location(file.name), message, first.cure) from None
    if _content(after) != _meant(index, update):
        raise _not_editable(file)
    return text, after


def _created(index_id: str, update: Update) -> str:
    heading, origin = update.offer.heading, update.offer.origin
    labels = [part.label for part in heading.parts if part.label]
    name = labels[0] if heading.codes and labels else update.source.get("series", index_id)
    edits = {
        "name": text_scalar(origin.title or name),
        **_facts(None, update),
        "retrieved": str(update.retrieved),
    }
    return block(_with_values(edits, update, None))


def _edited(text: str, index: Index, update: Update) -> str:
    edits = _facts(index, update)
    if rebase := update.rebase:
        if not index.bases:
            text = merge(nest(text, "values", "bases", str(index.base)), {"base": None})
        factor = str(rebase.factor) if rebase.factor else None
        link = {"from": str(rebase.start), "factor": factor}
        edits["bases"] = {str(rebase.newer): link}
    elif not index.products and update.changes[0].path[0] == "products":
        text = merge(text, {"values": None})
    return merge(text, _with_values(edits, update, index))


def _facts(index: Index | None, update: Update) -> dict[str, Edit]:
    """What the download says about the series, where the index file does not say it yet."""
    heading = update.offer.heading
    facts: dict[str, Edit] = {}
    if not (index and (index.base or index.bases or index.unit)):
        if heading.base:
            facts["base"] = str(heading.base)
        elif heading.unit:
            facts["unit"] = text_scalar(canonical_unit(heading.unit))
    if update.source:
        facts["source"] = {key: text_scalar(text) for key, text in update.source.items()}
    return facts


def _with_values(edits: dict[str, Any], update: Update, index: Index | None) -> dict[str, Edit]:
    """A new file states its retrieval date once; later values each carry their own."""
    default = None if index else update.retrieved
    in_euros = may_be_thousands((index and index.unit) or canonical_unit(update.offer.heading.unit))
    for changes in update.changes:
        if changes.written:
            branch = edits
            for key in changes.path:
                branch = branch.setdefault(key, {})
            for entry in sorted(changes.written, key=lambda entry: entry.period):
                branch[str(entry.period)] = _entry(entry, default, in_euros)
    return edits


def _entry(entry: Observation, default: date | None, in_euros: bool) -> Edit:
    number = str(entry.amount)
    if in_euros and entry.amount.places == 3:
        # With a point, the loader would take it for a possible thousand.
        number = text_scalar(number.replace(".", ","))
    if entry.retrieved == default and not entry.provisional:
        return number
    return Inline(
        value=number,
        retrieved=None if entry.retrieved == default else str(entry.retrieved),
        provisional="true" if entry.provisional else None,
    )


def _content(index: Index | None) -> dict[object, Observation]:
    series = index.all_series() if index else {}
    return {
        (name, period): entry
        for name, one in series.items()
        for period, entry in stored_in(one).items()
    }


def _meant(index: Index | None, update: Update) -> dict[object, Observation]:
    meant = _content(index)
    if index and index.series and update.rebase:
        meant = {(str(index.base), p): entry for p, entry in stored_in(index.series).items()}
    for changes in update.changes:
        meant.update({(changes.series_name, entry.period): entry for entry in changes.written})
    return meant


def _not_editable(file: IndexFile) -> ContentError:
    return ContentError.at(
        Location(file.name),
        "The values cannot be added safely to this file, so nothing was written.",
        "Write its values out one to a line, without YAML anchors (&) and aliases (*).",
    )
