"""The table of a public notice: the prices so far beside the new ones."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from site_builder.model.units import PER_KWH
from site_builder.pricing.billing.per_kwh import TotalPerKwh, totals_per_kwh
from site_builder.pricing.results import PriceValue, Row, vat_rates_of
from site_builder.pricing.total_change import total_changes
from site_builder.pricing.transitions import Transition
from site_builder.sheets import german, labels, totals
from site_builder.sheets.arithmetic import shown_rows
from site_builder.sheets.document import Cell, RowGroup, Table, TableRow
from site_builder.sheets.total_changes import total_label

_NET_AND_GROSS = (Cell("netto", "number"), Cell("brutto", "gross"))
_NO_PRICE = (Cell("–", "number"), Cell("–", "number"))


def notice_table(steps: Sequence[Transition], sums_later_steps: bool) -> Table:
    """List every price of the first step, and what each later one changes.

    A later step gets totals per kWh only if `sums_later_steps`, as it must hold all prices.
    """
    first, *later = steps
    rows = _Rows(first, with_totals=True)
    groups = [
        _group(f"Ab {german.day(first.day)}", rows.changed()),
        _group("Unverändert bleiben", rows.unchanged(but=listed_later(steps))),
        *(
            _group(f"Ab {german.day(step.day)}", _Rows(step, sums_later_steps).changed())
            for step in later
        ),
    ]
    groups = [group for group in groups if group.rows]
    if not first.before and len(groups) == 1:
        new_only = (replace(row, cells=(row.cells[0], *row.cells[3:])) for row in groups[0].rows)
        head = (Cell("Preis"), *_NET_AND_GROSS)
        return Table("prices", (head,), (replace(groups[0], rows=tuple(new_only)),))
    upper = (Cell("Preis", rows=2), Cell("bisher", columns=2), Cell("neu", columns=2))
    return Table("prices", (upper, _NET_AND_GROSS * 2), tuple(groups))


def listed_later(steps: Sequence[Transition]) -> set[str]:
    """Return the prices that stay at first, and that a later step shows with all their variants.

    They need no rows of their own among those that stay.
    """
    first, *later = steps
    rows = _Rows(first, with_totals=False)
    staying = {value.label for value in first.after if rows.stays(value)}
    moving = {
        new.label for step in later for _, new in step.pairs() if not _Rows(step, False).stays(new)
    }
    return {
        value.id
        for value in first.after
        if all(v.label in staying & moving for v in labels.variants_of(value, first.after))
    }


def _group(heading: str, rows: Iterator[TableRow]) -> RowGroup:
    return RowGroup(tuple(rows), Cell(heading, "header"))


class _Rows:
    """The rows of one step."""

    def __init__(self, step: Transition, with_totals: bool) -> None:
        self._step, self._with_totals = step, with_totals
        self._earlier = {new.label: old for old, new in step.pairs()}

    def changed(self) -> Iterator[TableRow]:
        step = self._step
        for value in step.after:
            if not self.stays(value):
                yield from self._price(value)
        for value in step.ended():
            name = labels.name_among(value, step.before, step.after)
            facts = ["entfällt", *_terms(value, step.before), *labels.marks(value)]
            yield from _unit_rows(name, facts, _rows_by_unit(value), {})
        yield from self._totals(changed=True)

    def unchanged(self, but: Collection[str]) -> Iterator[TableRow]:
        for value in self._step.after:
            if self.stays(value) and value.id not in but:
                yield from self._price(value)
        yield from self._totals(changed=False)

    def stays(self, new: PriceValue) -> bool:
        old = self._earlier.get(new.label)
        return bool(old and _amount(old) == _amount(new) and not self._former_terms(old, new))

    def _former_terms(self, old: PriceValue, new: PriceValue) -> str:
        """Word how the price was charged so far, if that is no longer so."""
        before = _terms(old, self._step.before, whole_band=True)
        if before == _terms(new, self._step.after, whole_band=True):
            return ""
        return f"bisher: {', '.join(before)}" if before else "bisher ohne diese Bedingung"

    def _price(self, new: PriceValue) -> Iterator[TableRow]:
        step, old = self._step, self._earlier.get(new.label)
        facts = [
            "neu" if step.before and not old else "",
            *_terms(new, step.after),
            self._former_terms(old, new) if old else "",
            f"gültig bis {german.short_day(new.until)}" if new.until else "",
            self._vat(new),
            *labels.marks(new),
            "bisheriger Preis vorläufig" if old and old.provisional else "",
        ]
        name = labels.name_among(new, step.after, () if old else step.before)
        return _unit_rows(name, facts, _rows_by_unit(old) if old else {}, _rows_by_unit(new))

    def _vat(self, value: PriceValue) -> str:
        if value.is_percentage or len(vat_rates_of(self._step.after)) < 2:
            return ""
        rate = value.vat_percent
        return f"{german.percent(rate)} USt." if rate.value else "ohne USt."

    def _totals(self, changed: bool) -> Iterator[TableRow]:
        step = self._step
        if not self._with_totals:
            return
        changes = total_changes(step.before, step.after)
        for change in changes:
            moves = bool(change.net.value or change.gross.value)
            if not change.is_one_price and moves == changed:
                yield _total_row(total_label(change, step), change.old, change.new)
        compared = [change.new.values for change in changes]
        for total in totals_per_kwh(step.after) if changed else ():
            if len(total.values) > 1 and total.values not in compared:
                yield _total_row(totals.variant_names(total, step.after), None, total)


def _amount(value: PriceValue) -> object:
    return value.unit, value.net.value, value.gross.value


def _terms(value: PriceValue, values: Sequence[PriceValue], whole_band: bool = False) -> list[str]:
    """Say who pays the price and how. The band is left out where the variant's name states it."""
    variants = labels.variants_of(value, values)
    band = (labels.band if whole_band else labels.band_note)(value, variants)
    says_banding = variants[1:] and value is variants[0]
    facts = (band, labels.banding(value) if says_banding else "", *labels.conditions(value))
    return list(filter(None, facts))


def _rows_by_unit(value: PriceValue) -> dict[str, Row]:
    """Return the price in the contract's unit, and before that in ct/kWh if it is for energy."""
    return {row.unit: row for row in shown_rows(value) if row.unit in (PER_KWH, value.unit)}


def _unit_rows(
    name: str, facts: Sequence[str], old: dict[str, Row], new: dict[str, Row]
) -> Iterator[TableRow]:
    shared = [unit for unit in new if unit in old]
    for position, unit in enumerate(shared or {**new, **old}):
        if position == 0:
            header = _header(f"{name} in {german.unit(unit)}", facts)
        else:
            is_replaced = new and unit not in new
            header = _header(f"{'bisher' if is_replaced else 'dasselbe'} in {german.unit(unit)}")
        yield _row(header, old.get(unit), new.get(unit))


def _total_row(label: str, old: TotalPerKwh | None, new: TotalPerKwh) -> TableRow:
    name = f"{german.with_note(totals.NAME, label)} in {PER_KWH}"
    mark = labels.provisional(*new.values, *(old.values if old else ()))
    return replace(_row(_header(name, [mark]), old, new), total=True)


def _header(text: str, facts: Sequence[str] = ()) -> Cell:
    small = " · ".join(fact for fact in facts if fact and f", {fact} in " not in text)
    return Cell(text, "header", (small,) if small else ())


def _row(header: Cell, old: Row | TotalPerKwh | None, new: Row | TotalPerKwh | None) -> TableRow:
    before = (Cell(german.number(n), "number") for n in (old.net, old.gross)) if old else _NO_PRICE
    after = (
        (Cell(german.number(new.net), "number"), Cell(german.number(new.gross), "gross"))
        if new
        else _NO_PRICE
    )
    return TableRow((header, *before, *after))
