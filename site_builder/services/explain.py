"""Explains how a price comes about, in the lines that its sheet prints."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from site_builder.formula.tokens import canonical_name
from site_builder.language import _
from site_builder.loading.project import load_project
from site_builder.model.notation import require_known_years
from site_builder.model.problems import ContentError, quoted, suggestion
from site_builder.model.tariff import Tariff, Terms
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.pricer import applying
from site_builder.releasing.tariffs import find_tariff_id, tariff_pricer
from site_builder.sheets import german, labels
from site_builder.sheets.appendix import publishers_note
from site_builder.sheets.arithmetic import gross_rows
from site_builder.sheets.calculation_section import derivations
from site_builder.sheets.document import Block, Paragraph, Working
from site_builder.sheets.postponements import postponement_sentences


@dataclass(frozen=True)
class Explanation:
    title: str
    blocks: list[Block]


def explain(tariff: str, price: str, on: date, *, project: str | Path = ".") -> Explanation:
    """Explain a price such as `AP` with all its variants, or one variant such as `VP.dn20`."""
    require_known_years(on)
    content = load_project(Path(project))
    found = content.tariff(find_tariff_id(content, tariff))
    values = tariff_pricer(content, found).values(_terms(found, price, on), on)
    period = PricePeriod(on, None, values)
    figures = Figures(found.id, on, on, (period,))
    blocks: list[Block] = [*map(Paragraph, postponement_sentences(figures))]
    for scope, derivation in derivations([period], with_periods=False):
        blocks += [Paragraph(scope), *derivation] if scope else derivation
    for value in values:
        if value.calculation is None:
            amount = value.gross if value.agreed_gross else value.net
            name, fixed = labels.full_name(value, values), german.with_unit(amount, value.unit)
            caption = (
                _("{name}: fixed at {fixed} gross", name=name, fixed=fixed)
                if value.agreed_gross
                else _("{name}: fixed at {fixed} net", name=name, fixed=fixed)
            )
            blocks.append(Working(tuple(gross_rows(value)), caption))
    blocks += publishers_note(figures)
    return Explanation(
        _(
            "{values_name} ({values_id}) of {found} on {on}",
            values_name=values[0].name,
            values_id=values[0].id,
            found=found.name,
            on=on,
        ),
        blocks,
    )


def _terms(tariff: Tariff, label: str, on: date) -> list[Terms]:
    price_id, __, variant = label.partition(".")
    if (price := tariff.prices.get(canonical_name(price_id))) is None:
        message = _("The tariff has no price {price_id}.", price_id=quoted(price_id))
        raise ContentError.at(tariff.location, message, suggestion(price_id, tariff.prices))
    if not (variants := applying(price, on)):
        message = _("{price} does not apply on {on}.", price=price.id, on=on)
        raise ContentError.at(price.location, message, _("See its 'from' and 'until'."))
    if not (wanted := [terms for terms in variants if variant in ("", terms.variant)]):
        cure = suggestion(variant, (terms.variant for terms in variants if terms.variant))
        raise ContentError.at(
            price.location,
            _("{price} has no variant {variant}.", price=price.id, variant=quoted(variant)),
            cure,
        )
    return wanted
