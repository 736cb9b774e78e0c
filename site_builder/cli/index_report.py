"""Describes an import's plan and its effect on prices, line by line."""

from collections.abc import Iterable, Iterator

from site_builder.importing.changes import Changes
from site_builder.importing.effects import SheetEffect
from site_builder.importing.plan import Plan
from site_builder.language import _, localized
from site_builder.model.index import Observation
from site_builder.model.periods import ONE_DAY, Period
from site_builder.model.problems import abridged

_MAX_SINGLE_VALUES = 12
_MAX_SPANS = 8


def _spans(periods: Iterable[Period]) -> str:
    """Return text such as `2024-01 to 2024-06, 2024-09`. Days are joined even across gaps."""
    runs: list[list[Period]] = []
    for period in sorted(periods):
        last = runs[-1][-1] if runs else None
        same_kind = last is not None and last.kind == period.kind
        if last and same_kind and (period.kind == "day" or last.last + ONE_DAY == period.first):
            runs[-1].append(period)
        else:
            runs.append([period])
    texts = [
        _("{first} to {last}", first=run[0], last=run[-1]) if len(run) > 1 else str(run[0])
        for run in runs
    ]
    return abridged(texts, _MAX_SPANS)


def plan_lines(plan: Plan) -> Iterator[str]:
    offer = plan.update.offer
    series = " ".join(filter(None, [offer.origin.table, str(offer.heading)]))
    yield _("Series: {series}", series=series)
    if rebase := plan.update.rebase:
        yield (
            _(
                "Base {newer} follows base {older} from {start}, with factor {factor}.",
                newer=rebase.newer,
                older=rebase.older,
                start=rebase.start,
                factor=rebase.factor,
            )
            if rebase.factor
            else _(
                "Base {newer} follows base {older} from {start}, with no factor.",
                newer=rebase.newer,
                older=rebase.older,
                start=rebase.start,
            )
        )
    for changes in plan.update.changes:
        yield from _series_lines(changes)
    for stated, mean in plan.differing_means:
        yield (
            _(
                "Note: {location} states {stated} for {period}, and the download's months give "
                "{mean}. The stated mean is used until you delete it.",
                location=stated.location,
                stated=stated.amount,
                period=stated.period,
                mean=mean,
            )
        )


def effect_lines(effects: list[SheetEffect]) -> Iterator[str]:
    yield _("Sheets (net prices):") if effects else _("No sheet's prices move.")
    for effect in effects:
        sheet = f"{effect.tariff} {localized(effect.stand)}"
        if effect.released:
            sheet = _("{sheet} (released, so it stays frozen)", sheet=sheet)
        if effect.problem and effect.was_computable:
            yield _(
                "  {sheet}: can no longer be computed. {problem}",
                sheet=sheet,
                problem=effect.problem,
            )
        elif effect.problem:
            yield _(
                "  {sheet}: still cannot be computed. {problem}",
                sheet=sheet,
                problem=effect.problem,
            )
        for move in effect.moves:
            price, new = move.new.label, f"{localized(move.new.net)} {move.new.unit}"
            if move.first != effect.stand:
                price = _("{price} from {first}", price=price, first=move.first)
            if move.old_net:
                yield f"  {sheet}: {price} {localized(move.old_net)} -> {new}"
            else:
                yield _(
                    "  {sheet}: can now be computed, {price} {new}",
                    sheet=sheet,
                    price=price,
                    new=new,
                )


def _series_lines(changes: Changes) -> Iterator[str]:
    captions = {
        "products": _("Product {series_name}", series_name=changes.series_name),
        "bases": _("Base {series_name}", series_name=changes.series_name),
    }
    yield _(
        "{series}: {new} new, {unchanged} unchanged, {revised} revised",
        series=captions.get(changes.path[0], _("Values")),
        new=len(changes.new),
        unchanged=len(changes.unchanged) + len(changes.reflagged),
        revised=len(changes.revised),
    )
    if len(changes.new) > _MAX_SINGLE_VALUES:
        yield _("  new        {new}", new=_spans(entry.period for entry in changes.new))
        if flagged := [entry.period for entry in changes.new if entry.provisional]:
            yield _("  of these, provisional: {flagged}", flagged=_spans(flagged))
    else:
        yield from (
            _("  new        {period}  {entry}", period=entry.period, entry=_value(entry))
            for entry in changes.new
        )
    for old, new in changes.revised:
        older = old.retrieved and new.retrieved and new.retrieved < old.retrieved
        warning = _("  (the download is older than the stored value)") if older else ""
        yield _(
            "  revised    {period}  {old} -> {new}{warning}",
            period=old.period,
            old=_value(old),
            new=_value(new),
            warning=warning,
        )
    for _old, new in changes.reflagged:
        if new.provisional:
            yield _(
                "  flag       {period}  {new} is now provisional", period=new.period, new=new.amount
            )
        else:
            yield _("  flag       {period}  {new} is now final", period=new.period, new=new.amount)
    if changes.withdrawn:
        yield (
            _(
                "  withdrawn  {withdrawn}: without a value in the download; kept in the index file",
                withdrawn=_spans(entry.period for entry in changes.withdrawn),
            )
        )


def _value(entry: Observation) -> str:
    return (
        _("{entry} (provisional)", entry=entry.amount)
        if entry.provisional
        else localized(entry.amount)
    )
