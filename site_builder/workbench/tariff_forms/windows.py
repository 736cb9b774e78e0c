"""The fields that say which value of an index a symbol reads, in words."""

import re
from datetime import date
from typing import Any

from site_builder.editing.settings_tree import Settings, put
from site_builder.loading import tariff_values
from site_builder.model.notation import NotationError
from site_builder.model.periods import add_months
from site_builder.model.schedule import Schedule
from site_builder.model.symbol import RelativeMonths, window_on
from site_builder.sheets import german
from site_builder.workbench.tariff_forms import notations
from site_builder.workbench.tariff_forms.sections import Section

MODES = {
    "months": "Mittelwert von Monaten vor der Anpassung",
    "year": "Mittelwert des Vorjahres",
    "at": "Wert zum Anpassungstermin",
    "period": "Mittelwert eines festen Zeitraums",
    "day": "Wert an einem festen Tag",
}
_PARTS = {"months": ("first", "last"), "at": ("offset",), "period": ("period",), "day": ("day",)}
_YEARS = {1: "des Folgejahres", 0: "desselben Jahres", -1: "des Vorjahres", -2: "des Vorvorjahres"}
_OFFSETS = range(-30, 12)


def schedule_of(adjusts: Any) -> Schedule | None:
    try:
        days = adjusts if isinstance(adjusts, list) else [adjusts]
        if adjusts in ("quarterly", "monthly"):
            step = 3 if adjusts == "quarterly" else 1
            return Schedule(tuple((month, 1) for month in range(1, 13, step)))
        found = sorted({tariff_values.day_of_year(str(day)) for day in days})
        return Schedule(tuple(found)) if found else None
    except NotationError:
        return None


def _month_in_words(offset: int, schedule: Schedule | None) -> str:
    """Name a month as it is seen from the year's first adjustment."""
    if schedule is None:
        count = f"{abs(offset)} Monat{'e' * (abs(offset) != 1)}"
        return f"{count} {'davor' if offset < 0 else 'danach'}" if offset else "Monat der Anpassung"
    years, month = divmod(schedule.days[0][0] - 1 + offset, 12)
    far = f"vor {-years} Jahren" if years < 0 else f"in {years} Jahren"
    return f"{german.MONTHS[month]} {_YEARS.get(years, far)}"


def _day_in_words(offset: int) -> str:
    return _month_in_words(offset, None) if offset else "am Anpassungstermin"


def _texts(symbol: Settings, default_mode: str) -> dict[str, str]:
    texts = {"mode": default_mode, "first": "", "last": "", "offset": "0", "period": "", "day": ""}
    mean, at = symbol.get("mean"), symbol.get("at")
    if mean and isinstance(mean, str):
        try:
            window = tariff_values.WINDOW.convert(mean)
        except NotationError:
            window = None
        if isinstance(window, RelativeMonths):
            return texts | {"mode": "months", "first": str(window.first), "last": str(window.last)}
        if window == "previous year":
            return texts | {"mode": "year"}
        return texts | {"mode": "period", "period": notations.MONTHS.show(mean)}
    if at and isinstance(at, str):
        if re.fullmatch(r"[-+]?[0-9]{1,3}", at):
            return texts | {"mode": "at", "offset": str(int(at))}
        return texts | {"mode": "day", "day": notations.DAY.show(at)}
    return texts


def bind_window(symbol: Section, schedule: Schedule | None, is_base: bool, active: bool) -> None:
    """Make the fields for `mean` and `at`, and take in what was changed."""
    editing, shown = symbol.editing, _texts(symbol.stored, "period" if is_base else "months")
    texts = {part: editing.text(symbol.prefix + part, text) for part, text in shown.items()}
    stated = (texts[part] for part in ("first", "last", "offset"))
    offsets = sorted({*_OFFSETS, *(int(x) for x in stated if re.fullmatch("-?[0-9]{1,3}", x))})
    months = {"": "Bitte wählen"} | {str(n): _month_in_words(n, schedule) for n in offsets}
    days = {
        str(n): _day_in_words(n) for n in reversed(offsets) if n <= 0 or str(n) == shown["offset"]
    }
    seen_from = f" (zum {notations.day_of_year(*schedule.days[0])})" if schedule else ""
    example = "Etwa „Oktober 2022 bis März 2023“ oder „2021“."
    for part, label, widget, choices, hint in (
        ("mode", "Bezugszeitraum", "select", MODES, ""),
        ("first", f"Von{seen_from}", "select", months, ""),
        ("last", "Bis", "select", months, ""),
        ("offset", "Stichtag", "select", days, ""),
        ("period", "Zeitraum", "text", {}, example),
        ("day", "Tag", "day", {}, ""),
    ):
        name = symbol.prefix + part
        symbol.controls[part] = editing.control(name, label, widget, choices=choices, hint=hint)
    if not active:
        return
    symbol.cover("mean")
    symbol.cover("at")
    if any(texts[part] != shown[part] for part in ("mode", *_PARTS.get(texts["mode"], ()))):
        key = "at" if texts["mode"] in ("at", "day") else "mean"
        put(symbol.draft, ("mean" if key == "at" else "at",), None)
        put(symbol.draft, (key,), _read(symbol, texts, notations.choice(months)))


def _read(symbol: Section, texts: dict[str, str], month: notations.Notation) -> Any:
    editing, prefix = symbol.editing, symbol.prefix
    match texts["mode"]:
        case "year":
            return "previous year"
        case "period":
            return editing.read(f"{prefix}period", notations.MONTHS)
        case "day":
            return editing.read(f"{prefix}day", notations.DAY)
        case "at":
            return int(editing.read(f"{prefix}offset", month) or 0)
    first, last = (editing.read(prefix + part, month) for part in ("first", "last"))
    if first and last and int(first) <= int(last):
        return int(first) if first == last else f"{first}..{last}"
    if first and last:
        editing.form.errors[f"{prefix}last"] = "Der letzte Monat liegt vor dem ersten."
    elif first or last:
        name = prefix + ("last" if first else "first")
        editing.form.errors[name] = "Bitte wählen Sie den ersten und den letzten Monat."
    return None


def in_words(symbol: Settings, schedule: Schedule | None) -> str:
    """Describe the window, as in `Januar des Vorjahres bis Juni des Vorjahres`."""
    texts = _texts(symbol, "")
    match texts["mode"]:
        case "months":
            ends = (_month_in_words(int(texts[part]), schedule) for part in ("first", "last"))
            seen_from = f"zum {notations.day_of_year(*schedule.days[0])} " if schedule else ""
            return seen_from + " bis ".join(dict.fromkeys(ends))
        case "at":
            return f"Wert {_day_in_words(int(texts['offset']))}"
        case "year":
            return MODES["year"]
    return texts["period"] or texts["day"]


def is_counted_back(symbol: Settings) -> bool:
    """Whether the symbol is a mean whose months are counted from an adjustment."""
    return _texts(symbol, "")["mode"] in ("months", "year")


def coming_windows(symbol: Settings, schedule: Schedule | None, day: date) -> list[str]:
    """Say what is read for the adjustment that holds on the day, and for the next ones."""
    texts = _texts(symbol, "")
    if schedule is None or not (is_counted_back(symbol) or texts["offset"] != "0"):
        return []
    lines, due = [], schedule.latest(day)
    for _count in range(min(len(schedule.days), 2) + 1):
        if texts["mode"] == "at":
            read = f"Wert vom {german.day(add_months(due, int(texts['offset'])))}"
        else:
            read = german.period(window_on(tariff_values.WINDOW.convert(symbol["mean"]), due))
        lines.append(f"Zum {german.day(due)}: {read}")
        due = schedule.next_after(due)
    return lines
