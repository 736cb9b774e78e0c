"""A tariff's file as it is edited: its settings, what it inherits, and the edits of whole parts."""

from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from functools import cached_property
from pathlib import Path

from site_builder.editing.editor import YamlEditor
from site_builder.editing.settings_tree import (
    Keys,
    Settings,
    difference,
    map_at,
    meaning_of,
    put,
    spelling,
)
from site_builder.formula.tokens import canonical_name
from site_builder.language import _
from site_builder.loading import yaml_tree
from site_builder.loading.releases import version_folders
from site_builder.loading.text import decode
from site_builder.model import limits
from site_builder.model.problems import ContentError, Location, quoted
from site_builder.services.saving import ContentFiles, StoredFile

_USUAL_ORDER = (
    *("name", "extends", "title", "layout", "sections", "notice", "description", "places"),
    *("network", "reference", "up_to", "unit", "also", "from", "until", "adjusts", "postponed"),
    *("vat", "billed", "round", "net", "gross", "formula", "symbols", "banding", "minimum"),
    *("variants", "changes", "prices", "standard_cases", "clause", "note", "waive", "sheets"),
)
# A copy serves another network, of which these say nothing.
_NOT_COPIED = ("sheets", "network", "places")


class TariffFile:
    """Raises ContentError if the file is no readable YAML. It need not be a sound tariff."""

    def __init__(self, files: ContentFiles, tariff_id: str, stored: StoredFile) -> None:
        self._files, self.id, self.stored = files, tariff_id, stored
        settings = self.editor().get()
        if not isinstance(settings, dict):
            message = _("The file does not consist of lines such as 'name: ...'.")
            raise ContentError.at(Location(stored.name, 1), message)
        self.settings: Settings = settings

    @classmethod
    def open(cls, files: ContentFiles, tariff_id: str) -> "TariffFile | None":
        name = files.by_id("tariffs").get(tariff_id)
        return cls(files, tariff_id, files.read(name)) if name else None

    @classmethod
    def new(cls, files: ContentFiles, name: str) -> "TariffFile":
        tariff_id = files.unused_id("tariffs", name)
        return cls(files, tariff_id, StoredFile(f"content/tariffs/{tariff_id}.yaml", None))

    @property
    def name(self) -> str:
        names = (file.settings.get("name") for file in self.lineage)
        return next((name for name in names if name and isinstance(name, str)), self.id)

    @cached_property
    def lineage(self) -> list["TariffFile"]:
        """This file, then each readable file that it extends."""
        chain = [self]
        with suppress(ContentError):
            while len(chain) <= limits.EXTENDS_DEPTH + 1:
                base_id = chain[-1].settings.get("extends")
                if not isinstance(base_id, str) or any(file.id == base_id for file in chain):
                    break
                if (base := TariffFile.open(self._files, base_id)) is None:
                    break
                chain.append(base)
        return chain

    def keys_under(self, *keys: str) -> list[str]:
        """List the keys of a map, such as the prices, with the inherited ones first."""
        found: dict[object, str] = {}
        for file in reversed(self.lineage):
            found |= {meaning_of(key): key for key in map_at(file.settings, *keys)}
        return list(found.values())

    def editor(self) -> YamlEditor:
        return YamlEditor(self.stored.data or b"", self.stored.name, _USUAL_ORDER)

    def edited(self, settings: Settings) -> YamlEditor:
        """Return an editor in which only what differs from `settings` has been changed."""
        editor = self.editor()
        if changes := difference(self.settings, settings):
            editor.merge((), changes)
        return editor

    def data_of(self, editor: YamlEditor) -> bytes:
        """Return the bytes to save. An unchanged file does not even gain a last line end."""
        data = editor.to_bytes()
        return self.stored.data or data if data == self.editor().to_bytes() else data

    @cached_property
    def lines(self) -> dict[Keys, int]:
        return lines_of(self.stored.data or b"", self.stored.name)

    def without_price(self, price: str) -> bytes:
        settings = deepcopy(self.settings)
        put(settings, ("prices", price), None)
        if not any(map_at(base.settings, "prices", price) for base in self.lineage[1:]):
            forget(settings, price)
        return self.data_of(self.edited(settings))

    def without_change(self, price: str, day: str) -> bytes:
        settings = deepcopy(self.settings)
        put(settings, ("prices", price, "changes", day), None)
        return self.data_of(self.edited(settings))

    def with_price_moved_up(self, price: str) -> bytes:
        editor = self.editor()
        editor.move_up(("prices", spelling(map_at(self.settings, "prices"), price)))
        return self.data_of(editor)

    def copy(self, name: str, places: list[str]) -> bytes:
        """Return a tariff of its own with the same prices and comments."""
        settings = {key: value for key, value in self.settings.items() if key not in _NOT_COPIED}
        settings |= {"name": name, "places": places} if places else {"name": name}
        return self.edited(settings).to_bytes()


def lines_of(data: bytes, name: str) -> dict[Keys, int]:
    """Map the keys that lead to each entry to its line, in the order of the file."""

    def entries(node: yaml_tree.Node, above: Keys) -> Iterator[tuple[Keys, int]]:
        for key, value in node.entries if isinstance(node, yaml_tree.Map) else ():
            yield (*above, key.text), key.line
            yield from entries(value, (*above, key.text))

    return dict(entries(yaml_tree.read_yaml(decode(data, name), name), ()))


def keys_at(lines: dict[Keys, int], line: int) -> Keys:
    """Return the keys of the first entry on the line, or else of the last one above it."""
    above = [keys for keys, start in lines.items() if start <= line]
    return next((keys for keys in above if lines[keys] == line), above[-1] if above else ())


def forget(settings: Settings, price: str, variant: str | None = None) -> None:
    """Remove the expected figures and the standard cases' choices of a price or a variant."""
    for sheet in map_at(settings, "sheets").values():
        for label in list(map_at(sheet, "expect")):
            of_price, __, of_variant = label.partition(".")
            if canonical_name(of_price) == canonical_name(price) and variant in (None, of_variant):
                put(sheet, ("expect", label), None)
    for case in list(map_at(settings, "standard_cases")):
        if variant in (None, map_at(settings, "standard_cases", case, "choose").get(price)):
            put(settings, ("standard_cases", case, "choose", price), None)


def require_deletable(folder: Path, files: ContentFiles, tariff_id: str) -> None:
    """Refuse to delete a tariff that has released sheets, or that another one extends."""
    where = Location(files.by_id("tariffs")[tariff_id])
    if version_folders(folder, tariff_id):
        raise ContentError.at(
            where,
            _("This tariff has released sheets, so it cannot be deleted."),
            _("Give it a last day instead."),
        )
    for other_id, name in files.by_id("tariffs").items():
        try:
            other = TariffFile(files, other_id, files.read(name))
        except ContentError:
            continue
        if other_id != tariff_id and other.settings.get("extends") == tariff_id:
            raise ContentError.at(
                where,
                _("The tariff {name} builds on this one.", name=quoted(other.name)),
                _("Delete that tariff first, or let it build on another."),
            )
