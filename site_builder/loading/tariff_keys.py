"""Every key of a tariff file, with its shape and its line of help."""

from typing import get_args

from site_builder.language import N_, _
from site_builder.loading import tariff_values as tariff
from site_builder.loading.fields import Entry, Fields
from site_builder.loading.rounding_values import RULE, RULE_OR_NONE, SECOND_UNITS
from site_builder.loading.shapes import Either, ListOf, MapOf, Record, Shape, Then, Value
from site_builder.loading.standard_cases import CASES
from site_builder.loading.values import (
    DATE,
    FILLED_TEXT,
    MARKDOWN,
    NUMBER,
    NUMBER_OR_PERCENTAGE,
    NUMERIC,
    PERCENT,
    TEXT,
    TRUTH,
    UNIT,
    WAIVERS,
    WRITTEN_NUMBER,
    YEAR,
    one_of,
    read_count,
)
from site_builder.model.notation import NotationError
from site_builder.model.problems import NOWHERE
from site_builder.model.symbol import Role
from site_builder.model.tariff import SECTIONS, Layout, ProRata, VatForPeriod

Keys = dict[str, tuple[Shape, str]]


def _one_or_more(item: Shape) -> Shape:
    return Either(Then(item, lambda one: (one,)), ListOf(item, _("a list")))


def _sections(listed: tuple[str, ...]) -> tuple[str, ...]:
    if "prices" not in listed:
        raise NotationError(_("A PDF always holds its prices."), _("Add 'prices' to the list."))
    return tuple(section for section in SECTIONS if section in listed)


_PRICE_IDS = _one_or_more(tariff.NAME)
_SECTIONS = Then(_one_or_more(one_of(*SECTIONS)), _sections)

SYMBOL = Record(
    N_("a symbol"),
    {
        "value": (NUMBER_OR_PERCENTAGE, "A constant, such as 41,20 or 23,05 %."),
        "by_year": (
            MapOf(YEAR, NUMBER_OR_PERCENTAGE, N_("lines of 'year: number'")),
            "A constant for each year of the adjustment date.",
        ),
        "formula": (tariff.FORMULA, "A part of the clause that the sheet works out separately."),
        "index": (FILLED_TEXT, "A file name in content/indices, without .yaml."),
        "mean": (tariff.WINDOW, "Months averaged: -9..-4, 2022-10..2023-03, previous year, 6/3/3."),
        "at": (tariff.MOMENT, "The value on the adjustment date (0), months from it, or a date."),
        "weights": (tariff.MONTHLY_SHARES, "Weights of the months in a mean, January to December."),
        "product": (FILLED_TEXT, "The future to read; may hold {yy}, {yyyy}, {q} and {season}."),
        "base": (YEAR, "The base year to read, whichever is in force."),
        "chain_from": (YEAR, "Read on this base year, then convert to the one in force."),
        "name": (TEXT, "What customers read, such as Gaspreis."),
        "show": (TEXT, "How the symbol is printed, such as EG(HG)."),
        "unit": (UNIT, "Its unit. An index in another unit is converted."),
        "description": (MARKDOWN, "An explanation, in Markdown."),
        "round": (RULE, "How its value is rounded."),
        "role": (one_of(*get_args(Role)), "Its part under AVBFernwärmeV § 24(4)."),
        "adjusts": (tariff.SCHEDULE, "Its own adjustment days, which move the price too."),
        "postponed": (tariff.POSTPONED, "Its own adjustments that apply later, or never."),
    },
)
_BARE_CONSTANT = Then(
    NUMBER_OR_PERCENTAGE, lambda one: Fields(NOWHERE, {"value": Entry(one, NOWHERE)})
)

ROUND = Record(
    N_("the round settings"),
    {
        "net": (RULE, "The formula's result. Default 2 places; 4 for EUR/kWh."),
        "gross": (RULE, "Net times (1 + VAT). Default 2 places; 4 for EUR/kWh."),
        "gross_from": (one_of("rounded", "exact"), "Which net the gross is taken from."),
        "means": (RULE_OR_NONE, "Means that are worked out, unless the symbol has a round."),
        "ratios": (RULE_OR_NONE, "Simple quotients, such as G/G_0 or G/120."),
        "terms": (RULE_OR_NONE, "Each summand of a sum in brackets."),
        "factor": (RULE_OR_NONE, "The total of a sum in brackets."),
    },
)

# The keys that a tariff passes on to its prices.
INHERITED: Keys = {
    "from": (DATE, "The first day."),
    "until": (DATE, "The last day."),
    "adjusts": (tariff.SCHEDULE, "Adjustment days: [04-01, 10-01], quarterly or monthly."),
    "postponed": (tariff.POSTPONED, "Adjustments that apply from a later day, or never."),
    "vat": (tariff.VAT, "A rate, rates by date, or one of heat, standard, reduced, none."),
    "round": (ROUND, "What is rounded, and how."),
    "symbols": (
        MapOf(tariff.NAME, Either(_BARE_CONSTANT, map=SYMBOL), N_("lines of 'symbol: value'")),
        "The names that formulas use.",
    ),
}
_TERMS: Keys = {
    "name": (TEXT, "What customers read, such as Grundpreis."),
    "unit": (UNIT, "Such as ct/kWh, EUR/MWh, EUR/kW/a, EUR/a or EUR."),
    "net": (WRITTEN_NUMBER, "A fixed net price, printed as written."),
    "gross": (WRITTEN_NUMBER, "An agreed gross price. It stays when VAT changes."),
    "formula": (tariff.FORMULA, "The clause, as in the contract."),
    "also": (SECOND_UNITS, "A second unit to show, such as ct/kWh, or a list of them."),
    "reference": (TEXT, "Where the contract states it, such as Ziffer 2."),
    "description": (MARKDOWN, "What the price pays for, in Markdown."),
    "note": (MARKDOWN, "A remark on the price, in Markdown."),
    "up_to": (tariff.QUANTITY, "The most that a variant covers, such as 15 kW or 2.5 m3/h."),
    "banding": (one_of("whole", "zones"), "whole: one band prices all. zones: each its slice."),
    "minimum": (tariff.QUANTITY, "The least quantity billed, such as 5 kW."),
    "per_started": (tariff.QUANTITY, "The quantity is rounded up to whole steps, such as 1 kW."),
    "of": (_PRICE_IDS, "For the unit %: the prices that this surcharge or discount is taken of."),
    "scales": (_PRICE_IDS, "For the unit %: the prices that this factor multiplies."),
    "instead_of": (_PRICE_IDS, "The price that this optional price replaces when it is chosen."),
    "billed": (tariff.BILLED, "optional: only if chosen. false: the row only informs."),
    "pro_rata": (one_of(*get_args(ProRata)), "A yearly price's share of a part year."),
    "season": (tariff.SEASON, "The months in which it is charged, such as 10..3."),
    **INHERITED,
}
_VARIANTS: Keys = {
    "variants": (
        MapOf(FILLED_TEXT, Record(N_("a variant"), _TERMS), N_("lines of 'id: {...}'")),
        "Bands, meter sizes or seasons, each with the keys that differ.",
    )
}
_CHANGE = Record(
    N_("a change"),
    {
        **_TERMS,
        **_VARIANTS,
        "announce": (TRUTH, "Whether earlier sheets state it. By default not if it is a draft's."),
    },
)
PRICE = Record(
    N_("a price"),
    {
        **_TERMS,
        **_VARIANTS,
        "changes": (
            MapOf(DATE, _CHANGE, N_("lines of 'date: {...}'")),
            "The keys that differ from each date on.",
        ),
    },
)

_EXPECTED = Record(
    N_("an expected price"),
    {"net": (NUMBER, "The net price."), "gross": (NUMBER, "The gross price.")},
)
SHEET = Record(
    N_("a sheet"),
    {
        "draft": (TRUTH, "true keeps the sheet out of the site."),
        "until": (DATE, "List every price period up to this day."),
        "vat": (tariff.VAT_PERCENT, "One VAT rate for the whole sheet."),
        "title": (TEXT, "Its heading, in place of the tariff's."),
        "sections": (_SECTIONS, "What its PDF holds, in place of the tariff's choice."),
        "note": (MARKDOWN, "A remark under the prices, in Markdown."),
        "expect": (
            MapOf(FILLED_TEXT, _EXPECTED, N_("lines such as 'AP: {net: 105.84}'")),
            "Prices worked out elsewhere. The build fails if ours differ.",
        ),
        "waive": (WAIVERS, "Findings of check to accept for this sheet, each with a reason."),
    },
)
_COUNT = Value(N_("a number"), read_count, NUMERIC)
NETWORK = Record(
    N_("the network"),
    {
        "name": (FILLED_TEXT, "The network's name. Tariffs with the same one share the network."),
        "state": (FILLED_TEXT, "The federal state (Bundesland) that it lies in."),
        "town": (FILLED_TEXT, "The town that it lies in."),
        "capacity_mw": (_COUNT, "The size of the network in MW."),
        "chp_percent": (PERCENT, "The share of heat from combined heat and power, in percent."),
        "fed_in_mwh": (_COUNT, "The heat fed into the network, in MWh a year."),
        "delivered_mwh": (_COUNT, "The heat delivered to customers, in MWh a year."),
        "losses_mwh": (_COUNT, "Network losses in MWh a year. They follow from the two above."),
        "co2_g_per_kwh": (_COUNT, "Grams of CO₂ for each kWh of heat."),
        "fuel_mix": (
            MapOf(FILLED_TEXT, PERCENT, N_("shares such as '{Erdgas: 62, Holz: 38}'")),
            "The share of each fuel or heat source, in percent.",
        ),
        "primary_energy_factor": (NUMBER, "The primary energy factor."),
        "renewable_percent": (PERCENT, "The share of renewable energy, in percent."),
        "year": (YEAR, "The year that these figures are of."),
    },
)
TARIFF = Record(
    N_("a tariff"),
    {
        "name": (FILLED_TEXT, "What customers read, such as Fernwärme Nord."),
        "extends": (FILLED_TEXT, "Another tariff to start from, without its sheets."),
        "formerly": (_one_or_more(FILLED_TEXT), "Its earlier file names, oldest first."),
        "title": (FILLED_TEXT, "The heading of its sheets. Default Preisblatt."),
        "layout": (one_of(*get_args(Layout)), "The arrangement of its sheets."),
        "sections": (_SECTIONS, "What its PDFs hold: prices, calculation, changes, appendix."),
        "description": (MARKDOWN, "An introduction, in Markdown."),
        "note": (MARKDOWN, "A remark on every sheet, in Markdown."),
        "clause": (MARKDOWN, "The wording of the price adjustment clause, in Markdown."),
        "notice": (TEXT, "A line that stands out on its pages and sheets."),
        "places": (_one_or_more(FILLED_TEXT), "Towns, quarters and postcodes that it serves."),
        "network": (NETWORK, "Heat balance, fuels, emissions and other figures of the network."),
        "seasonal_shares": (tariff.MONTHLY_SHARES, "Shares of consumption, January to December."),
        "vat_for_period": (
            one_of(*get_args(VatForPeriod)),
            "last-day taxes a whole period at the rate of its last day. Default split.",
        ),
        "standard_cases": (CASES, "The meter and other choices of each standard case."),
        **INHERITED,
        "prices": (MapOf(tariff.NAME, PRICE, N_("lines of 'id: {...}'")), "Its prices, by id."),
        "sheets": (MapOf(DATE, SHEET, N_("lines such as '2024-10-01:'")), "Its sheets, by date."),
        "waive": (WAIVERS, "Findings of check to accept for this tariff, each with a reason."),
    },
)
