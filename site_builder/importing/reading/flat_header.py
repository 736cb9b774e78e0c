"""Reads the header of a GENESIS flat CSV, old or new, German or English."""

import re
from collections import defaultdict
from dataclasses import dataclass

from site_builder.importing.reading.table import Row, tidy

_STATISTIC = ("statistics_code", "statistik_code")
_TIME = ("time", "zeit")
_DESCRIPTION = ("value_variable_code", "value_variable_label", "value_unit")


@dataclass(frozen=True)
class Measure:
    """A value column. Code, label and unit are in its header (old) or in three columns (new)."""

    column: int
    flag_column: int | None
    fixed: tuple[str, ...] = ()
    described_in: tuple[int, ...] = ()


@dataclass(frozen=True)
class FlatColumns:
    width: int
    needed: int  # a last flag column may be left out where it is empty
    statistic: int
    time: int
    variables: list[tuple[int, int, int]]  # columns: variable code, attribute code, attribute label
    measures: list[Measure]


def _names(header: Row) -> list[str]:
    return [tidy(cell).lower().replace(" ", "_") for cell in header.cells]


def is_flat_header(row: Row) -> bool:
    return any(name in _STATISTIC for name in _names(row))


def flat_columns(header: Row) -> FlatColumns | None:
    """Return the positions of the columns, or None if a needed one is missing."""
    names = _names(header)
    position = {name: n for n, name in enumerate(names) if name}
    numbered: dict[str, list[int]] = defaultdict(list)
    for n, name in enumerate(names):
        if match := re.match(r"([0-9]+)_(?:variable|merkmal|auspr)", name):
            numbered[match[1]].append(n)
    statistic, time = (
        next((position[name] for name in spellings if name in position), None)
        for spellings in (_STATISTIC, _TIME)
    )
    measures = _new_measure(position) if "value" in position else _old_measures(header)
    if statistic is None or time is None or not measures:
        return None
    if any(len(group) != 4 for group in numbered.values()):
        return None
    variables = [_variable(group, names) for group in numbered.values()]
    used = [statistic, time, *(n for group in variables for n in group)]
    used += [n for measure in measures for n in (measure.column, *measure.described_in)]
    width = max(position.values()) + 1
    return FlatColumns(width, max(used) + 1, statistic, time, variables, measures)


def _variable(group: list[int], names: list[str]) -> tuple[int, int, int]:
    """Identify a variable's columns by name, or by position if names repeat (old English files)."""
    if len({names[n] for n in group}) == 4:
        group = sorted(group, key=lambda n: ("_a" in names[n], names[n].endswith("label")))
    return group[0], group[2], group[3]


def _new_measure(position: dict[str, int]) -> list[Measure]:
    if not all(name in position for name in _DESCRIPTION):
        return []
    described_in = tuple(position[name] for name in _DESCRIPTION)
    return [Measure(position["value"], position.get("value_q"), described_in=described_in)]


def _old_measures(header: Row) -> list[Measure]:
    measures = []
    for n, name in enumerate(map(tidy, header.cells)):
        if "__" in name and not name.endswith("__q"):
            pieces = [piece.replace("_", " ") for piece in name.split("__", 2)]
            fixed = tuple(pieces) if len(pieces) == 3 else ("", " ".join(pieces), "")
            flagged = tidy(header.at(n + 1)).endswith("__q")
            measures.append(Measure(n, n + 1 if flagged else None, fixed))
    return measures
