"""A form's typing, read the German way, and kept with its messages until it is saved."""

import errno
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date

from flask import flash, request

from site_builder.model.amounts import Amount
from site_builder.model.notation import (
    NotationError,
    read_date,
    read_number,
    refuse_possible_thousand,
)
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.services.save_history import Save
from site_builder.services.saving import Change, Conflict, ConflictError, StoredFile, hash_of
from site_builder.sheets import german
from site_builder.workbench.current import workspace

_SEEN = "seen:"  # followed by a file's name, this is the field that holds its hash


def typed(value: object) -> str:
    """Write a value as it stands in a field: 1234,5 or 01.10.2024."""
    if isinstance(value, Amount):
        return german.number(value, grouped=False).replace("−", "-")
    if isinstance(value, date):
        return german.short_day(value)
    if isinstance(value, bool):
        return "ja" if value else ""
    return "" if value is None else str(value)


def with_month_numbers(text: str, template: str) -> str:
    """Replace each name of a month by the template, filled with the month's number."""
    for number, name in enumerate(german.MONTHS, 1):
        text = re.sub(
            rf"\b(?:{name}|{name[:3]})\b\.?\s*", template.format(number), text, flags=re.I
        )
    return text


class Form:
    """`values` fills the fields. The form carries the hash of each of `files`."""

    def __init__(
        self, values: Mapping[str, object] | None = None, files: Sequence[StoredFile] = ()
    ) -> None:
        self.values = {name: typed(value) for name, value in (values or {}).items()}
        self.hashes = {file.name: file.hash for file in files}
        self.errors: dict[str, str] = {}  # by the name of the field
        self.problems: list[Problem] = []  # those that belong to no field
        self.conflicts: Sequence[Conflict] = ()
        self.unsaved = False

    @classmethod
    def posted(cls) -> "Form":
        form = cls()
        for name, text in request.form.items():
            if name.startswith(_SEEN):
                form.hashes[name.removeprefix(_SEEN)] = text
            else:
                form.values[name] = text.replace("\r\n", "\n")
        form.unsaved = True
        return form

    @property
    def ok(self) -> bool:
        return not (self.errors or self.problems or self.conflicts)

    @property
    def status(self) -> int:
        return 409 if self.conflicts else 200 if self.ok else 422

    def text(self, name: str, required: bool = False) -> str:
        text = self.values.get(name, "").strip()
        if required and not text:
            self.errors[name] = "Bitte füllen Sie dieses Feld aus."
        return text

    def checked(self, name: str) -> bool:
        return bool(self.values.get(name))

    def number(self, name: str, required: bool = False) -> Amount | None:
        """Return the number, or None if the field is empty or has been given a message."""
        if not (text := self.text(name, required)):
            return None
        try:
            refuse_possible_thousand(text)
        except NotationError:
            self.errors[name] = (
                f"„{text}“ ist nicht eindeutig. Schreiben Sie {text.replace('.', '')} "
                f"oder {text.replace('.', ',')}."
            )
            return None
        try:
            return read_number(text)
        except NotationError:
            self.errors[name] = "Bitte geben Sie eine Zahl ohne Einheit ein, zum Beispiel 41,20."
            return None

    def day(self, name: str, required: bool = False) -> date | None:
        """Return the date, or None if the field is empty or has been given a message."""
        if not (text := self.text(name, required)):
            return None
        try:
            return read_date(with_month_numbers(text, "{}."))
        except NotationError:
            self.errors[name] = "Bitte geben Sie ein gültiges Datum ein, zum Beispiel 01.10.2024."
            return None

    def change(self, file: str, data: bytes | None) -> Change:
        """Return a change of the file as this form saw it. A file it never saw must be new."""
        return Change(file, self.hashes.get(file, hash_of(None)), data)

    def save(self, label: str, changes: Sequence[Change]) -> bool:
        """Save unless the form has messages. Return whether it did; else show the form again."""
        if self.ok:
            with self.catching():
                announce_save(workspace().files.save(label, changes))
        return self.ok

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Keep what goes wrong in the block as the form's messages."""
        try:
            yield
        except ConflictError as error:
            self.conflicts = error.conflicts
            # Both versions are shown now, so saving once more is a decision.
            self.hashes |= {one.name: hash_of(one.stored) for one in error.conflicts}
        except ContentError as error:
            self.problems += error.problems
        except OSError as error:
            self.problems.append(problem_of(error))


def notify(text: str, kind: str = "success") -> None:
    """Show a notice on the next page. `kind` is success, info, warning or error."""
    flash({"text": text[:500], "save": None}, kind)  # type: ignore[arg-type]


def announce_save(save: Save | None) -> None:
    """Show on the next page what was saved, with a button that undoes it."""
    if save is None:
        notify("Es gab nichts Neues zu speichern.", "info")
    else:
        flash({"text": describe_save(save)[:500], "save": save.number}, "success")  # type: ignore[arg-type]


def describe_save(save: Save) -> str:
    if save.undoes is None:
        return f"Gespeichert: {save.label}"
    reversal = workspace().files.history.is_reversal(save)
    return f"{'Rückgängig gemacht' if reversal else 'Wiederhergestellt'}: {save.label}"


def problem_of(error: OSError) -> Problem:
    where = Location(str(error.filename or ""))
    if error.errno == errno.ENOSPC:
        return Problem(where, "Auf dem Laufwerk ist kein Platz mehr.", "Schaffen Sie dort Platz.")
    return Problem(
        where,
        "Die Datei lässt sich nicht lesen oder schreiben.",
        "Prüfen Sie, ob ein anderes Programm sie geöffnet hat und ob Sie dort schreiben dürfen.",
    )
