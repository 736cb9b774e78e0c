"""Writes new values into the text of an index file, and checks the result by loading it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from site_builder.editing.editor import YamlEditor, unsafe_edit, would_be_faulty
from site_builder.editing.yaml_text import Inline, Value
from site_builder.importing.changes import Changes, stored_in
from site_builder.importing.index_file import IndexFile
from site_builder.importing.reading.download import Offer
from site_builder.language import _
from site_builder.loading.ambiguity import may_be_thousands
from site_builder.loading.indices import read_index
from site_builder.loading.text import decode
from site_builder.model import limits
from site_builder.model.amounts import Amount
from site_builder.model.index import Index, Observation
from site_builder.model.problems import ContentError
from site_builder.model.units import canonical_unit

USUAL_KEY_ORDER = (
    *("name", "description", "unit", "base", "source"),
    *("publisher", "table", "code", "variable", "series", "url"),
    *("value", "retrieved", "provisional", "from", "factor"),
)


@dataclass(frozen=True)
class Rebase:
    older: int
    newer: int
    start: date
    factor: Amount | None


@dataclass(frozen=True)
class Update:
    """Everything that an import writes into an index file."""

    offer: Offer
    changes: list[Changes]
    source: dict[str, str]  # the keys to set
    retrieved: date
    rebase: Rebase | None


def updated(file: IndexFile, update: Update) -> tuple[bytes | None, Index]:
    """Return the file's new content in UTF-8, and the index that it then holds."""
    index = file.index
    has_values = any(changes.written for changes in update.changes)
    if index and not (has_values or update.rebase or "url" in update.source):
        return file.data, index
    editor = YamlEditor(file.data or b"", file.name, USUAL_KEY_ORDER)
    if index:
        _edit(editor, index, update)
    else:
        editor.merge((), _new_file(file.id, update))
    data = editor.to_bytes(utf8=True)
    if len(data) > limits.FILE_BYTES:
        raise ContentError.at(
            update.offer.location,
            _(
                "The index file would be larger than {file_bytes} MB.",
                file_bytes=limits.FILE_BYTES // 1000000,
            ),
            _("Import only the years that your tariffs need."),
        )
    try:
        after = read_index(decode(data, file.name), file.name, file.id)
    except ContentError as error:
        raise would_be_faulty(file.name, error) from None
    if _observations(after) != _expected_observations(index, update):
        raise unsafe_edit(file.name)
    return data, after


def _new_file(index_id: str, update: Update) -> dict[str, Value]:
    heading, origin = update.offer.heading, update.offer.origin
    labels = [part.label for part in heading.parts if part.label]
    name = labels[0] if heading.codes and labels else update.source.get("series", index_id)
    keys = {
        "name": origin.title or name,
        **_description(None, update),
        "retrieved": update.retrieved,
    }
    return _with_values(keys, update, None)


def _edit(editor: YamlEditor, index: Index, update: Update) -> None:
    keys = _description(index, update)
    if rebase := update.rebase:
        if not index.bases:
            editor.merge(("values",), {})  # a file that only names its source lacks the key
            editor.nest("values", "bases", str(index.base))
            editor.remove(("base",))
        keys["bases"] = {str(rebase.newer): {"from": rebase.start, "factor": rebase.factor}}
    elif not index.products and update.changes[0].path[0] == "products":
        keys["values"] = None
    editor.merge((), _with_values(keys, update, index))


def _description(index: Index | None, update: Update) -> dict[str, Value]:
    """Return the base, unit and source from the download that the index file still lacks."""
    heading = update.offer.heading
    keys: dict[str, Value] = {}
    if not (index and (index.base or index.bases or index.unit)):
        if heading.base:
            keys["base"] = heading.base
        elif heading.unit:
            keys["unit"] = canonical_unit(heading.unit)
    if update.source:
        keys["source"] = update.source
    return keys


def _with_values(keys: dict[str, Any], update: Update, index: Index | None) -> dict[str, Value]:
    """Add the values. A new file states its retrieval date once; later values carry their own."""
    file_date = None if index else update.retrieved
    in_euros = may_be_thousands((index and index.unit) or canonical_unit(update.offer.heading.unit))
    for changes in update.changes:
        if changes.written:
            branch = keys
            for key in changes.path:
                branch = branch.setdefault(key, {})
            for entry in sorted(changes.written, key=lambda entry: entry.period):
                branch[str(entry.period)] = value_entry(entry, file_date, in_euros)
    return keys


def value_entry(entry: Observation, file_date: date | None, in_euros: bool) -> Value:
    """Return the value as the file states it. It names a retrieval date other than the file's."""
    number: Value = entry.amount
    if in_euros and entry.amount.places == 3:
        # The loader refuses 1.234, as the point might separate thousands.
        number = str(entry.amount).replace(".", ",")
    if entry.retrieved == file_date and not entry.provisional:
        return number
    return Inline(
        value=number,
        retrieved=None if entry.retrieved == file_date else entry.retrieved,
        provisional=entry.provisional or None,
    )


def _observations(index: Index | None) -> dict[object, Observation]:
    return {
        (name, period): entry
        for name, series in (index.all_series() if index else {}).items()
        for period, entry in stored_in(series).items()
    }


def _expected_observations(index: Index | None, update: Update) -> dict[object, Observation]:
    expected = _observations(index)
    if index and index.series and update.rebase:
        expected = {(str(index.base), entry.period): entry for entry in index.series.observations}
    for changes in update.changes:
        expected.update({(changes.series_name, entry.period): entry for entry in changes.written})
    return expected
