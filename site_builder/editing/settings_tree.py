"""Reads and changes a copy of a file's content, and finds what the file needs to become it."""

from functools import lru_cache
from typing import Any

from site_builder.editing.key_order import canonical_key
from site_builder.editing.yaml_text import Inline, scalar_text
from site_builder.formula.tokens import canonical_name

Settings = dict[str, Any]
Keys = tuple[str, ...]

_ON_ONE_LINE = ("round", "choose")


@lru_cache(maxsize=4096)
def meaning_of(key: str) -> object:
    """Return what identifies a key: `AP₀` is `AP_0`, and `01.10.2024` is `2024-10-01`."""
    return canonical_key(canonical_name(key))


def spelling(settings: Settings, key: str) -> str:
    """Return the key as the map spells it, or as it is if the map lacks it."""
    if key in settings:
        return key
    return next((known for known in settings if meaning_of(known) == meaning_of(key)), key)


def value_at(settings: Any, *keys: str) -> Any:
    for key in keys:
        if not isinstance(settings, dict):
            return None
        settings = settings.get(spelling(settings, key))
    return settings


def map_at(settings: Any, *keys: str) -> Settings:
    """Return the map under the keys, or an empty one if there is none."""
    found = value_at(settings, *keys)
    return found if isinstance(found, dict) else {}


def put(settings: Settings, keys: Keys, value: Any) -> None:
    """Set a value. None removes it, together with each map that this leaves empty."""
    key = spelling(settings, keys[0])
    if keys[1:]:
        if value is None and value_at(settings, *keys) is None:
            return
        inner = map_at(settings, key) or (Inline() if key in _ON_ONE_LINE else {})
        put(inner, keys[1:], value)
        value = inner or None
    if value is None:
        settings.pop(key, None)
    else:
        settings[key] = value


def as_read(value: Any) -> Any:
    """Return the value as it would be read back from a file: with text for each scalar."""
    if isinstance(value, dict):
        return {key: as_read(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(as_read, value))
    return None if value is None else scalar_text(value)


def difference(old: Settings, new: Settings) -> Settings:
    """Return what `YamlEditor.merge` needs to turn `old` into `new`."""
    changes: Settings = dict.fromkeys(key for key in old if key not in new)
    for key, value in new.items():
        if isinstance(value, dict) and isinstance(old.get(key), dict):
            if inner := difference(old[key], value):
                changes[key] = inner if old[key] else value
        elif old.get(key) != as_read(value):
            changes[key] = value
    return changes
