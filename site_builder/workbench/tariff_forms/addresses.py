"""Finds the field that edits a line of a tariff's file."""

from collections.abc import Sequence
from contextlib import suppress

from flask import g, url_for

from site_builder.editing.settings_tree import Keys
from site_builder.formula.tokens import canonical_name
from site_builder.model.notation import NotationError, read_date
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.services.tariff_files import keys_at, lines_of
from site_builder.workbench.current import workspace
from site_builder.workbench.tariff_forms import fields

_OF_TARIFF = [spec.key for group in fields.TARIFF.values() for spec in group] + ["extends"]
_OF_PRICE = [spec.key for group in fields.PRICE.values() for spec in group]
_OF_PRICE += ["name", "unit", "adjusts", "banding", *fields.VALUES, *fields.LINKS]


def field_address(location: Location) -> str | None:
    """Return the address of the field for a file and line, or None if it has no field."""
    if not location.file.startswith("content/tariffs/"):
        return None
    if "tariff_lines" not in g:
        ids = workspace().files.by_id("tariffs")
        g.tariff_ids, g.tariff_lines = {name: key for key, name in ids.items()}, {}
    if location.file not in g.tariff_ids:
        return None
    if location.file not in g.tariff_lines:
        g.tariff_lines[location.file] = None
        with suppress(ContentError):
            data = workspace().files.read(location.file).data or b""
            g.tariff_lines[location.file] = lines_of(data, location.file)
    if (lines := g.tariff_lines[location.file]) is None:
        return None
    # The first line stands for the whole tariff.
    keys = keys_at(lines, location.line) if location.line > 1 else ()
    return address_of(g.tariff_ids[location.file], keys)


def address_of(tariff_id: str, keys: Keys) -> str | None:
    def address(endpoint: str, name: str | None, **more: object) -> str | None:
        anchor = f"feld-{name.replace(' ', '_')}" if name else None
        page = url_for(f"tariffs.{endpoint}", tariff_id=tariff_id, _anchor=anchor, **more)  # type: ignore[arg-type]
        return None if name is None else page

    match keys:
        case () | ("prices",):
            return address("edit", "")
        case ("symbols", *_):
            return address("shared_symbols", field_in_price(keys))
        case ("standard_cases", *_):
            return address("data", "standard_cases")
        case ("prices", price, "changes", day, *rest):
            with suppress(NotationError):
                name = field_in_price(tuple(rest)) if rest else "day"
                return address("change", name, price=price, day=read_date(day))
            return None
        case ("prices", price, *rest):
            return address("price", field_in_price(tuple(rest)), price=price)
    return address("data", _first_field(keys, _OF_TARIFF))


def fields_of(
    problems: Sequence[Problem], name: str, data: bytes, level: Keys
) -> dict[Problem, str | None]:
    """Name the field, in the form for `level`, of each problem in the unsaved file `data`."""
    own = [problem for problem in problems if problem.location.file == name]
    lines = lines_of(data, name) if own else {}
    found = {problem: keys_at(lines, problem.location.line) for problem in own}
    return {
        problem: field_in_price(keys[len(level) :]) if keys[: len(level)] == level else None
        for problem, keys in found.items()
    }


def field_in_price(keys: Keys) -> str | None:
    """Return the name of the field for the keys below a price or a change."""
    match keys:
        case () | ("symbols",) | ("variants",) | ("changes",):
            return ""
        case ("symbols", name, *_):
            return f"symbols.{canonical_name(name)}.kind"
        case ("variants", variant, *_):
            return f"variants.{variant}.name"
    return _first_field(keys, _OF_PRICE)


def _first_field(keys: Keys, names: list[str]) -> str | None:
    wanted = f"{'.'.join(keys)}."
    fitting = (x for x in names if wanted.startswith(f"{x}.") or f"{x}.".startswith(wanted))
    return next(fitting, None)
