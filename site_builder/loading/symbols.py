"""Builds a Symbol from its keys."""

from datetime import date

from site_builder.formula.parser import parse
from site_builder.language import _
from site_builder.loading.fields import Entry, Fields, Reader
from site_builder.loading.postponements import postponements
from site_builder.loading.values import Written
from site_builder.model.expression import names_in
from site_builder.model.problems import quoted
from site_builder.model.symbol import Formula, Symbol

_FORMS = ("value", "by_year", "formula", "mean", "at")
_REQUIRES = {
    "mean": "index",
    "at": "index",
    "product": "index",
    "chain_from": "index",
    "weights": "mean",
    "postponed": "adjusts",
}


def formula_of(entry: Entry, written_on: date | None) -> Formula:
    tree = parse(entry.value)
    return Formula(entry.value, tree, names_in(tree), entry.location, written_on)


def symbol_of(name: str, entry: Entry, written_on: date | None, reader: Reader) -> Symbol:
    """Build a symbol. A faulty one is returned empty, so that its uses are not reported too."""
    fields: Fields | None = entry.value
    if fields is None or fields.faulty(*fields) or not _is_valid(name, fields, entry, reader):
        index = fields.value("index", "") if fields else ""
        return Symbol(name, entry.location, index=index)
    values = fields.values_by_key()
    if any(number.percent for number in _numbers(fields)):
        values |= {"percent": True, "unit": ""}  # the sign is printed with the value
    if "postponed" in values:
        values["postponed"] = postponements(fields)
    if "value" in values:
        values["value"] = values["value"].amount
    if "by_year" in values:
        years = values["by_year"].values_by_key()
        values["by_year"] = {year: written.amount for year, written in years.items()}
    if "formula" in values:
        values["formula"] = formula_of(fields["formula"], written_on)
    return Symbol(name, entry.location, written_on=written_on, **values)


def _is_valid(name: str, fields: Fields, entry: Entry, reader: Reader) -> bool:
    symbol = quoted(name)

    def refuse(message: str, cure: str) -> bool:
        reader.report(entry.location, message, cure)
        return False

    forms = fields.stated(*_FORMS)
    if "value" in forms and "chain_from" in fields and len(forms) == 2 and "formula" not in forms:
        # The window only says where the stated value came from.
        forms = ["value"]
    if len(forms) > 1:
        return refuse(
            _(
                "The symbol {symbol} has both '{forms}' and '{other_key}'.",
                symbol=symbol,
                forms=forms[0],
                other_key=forms[1],
            ),
            _("Keep one of the two."),
        )
    if not forms or fields.value("by_year") == {}:
        if "index" in fields:
            return refuse(
                _(
                    "The symbol {symbol} does not say which value of its index to read.",
                    symbol=symbol,
                ),
                _("Add 'mean: -9..-4' for a mean of months, or 'at: 0' for the value in force."),
            )
        return refuse(
            _("The symbol {symbol} has no value.", symbol=symbol),
            _("Add 'value', 'formula', or 'index' with 'mean' or 'at'."),
        )
    for key, needed in _REQUIRES.items():
        if key in fields and needed not in fields and (key, forms) != ("chain_from", ["value"]):
            return refuse(
                _(
                    "The symbol {symbol} has '{key}' without '{needed}'.",
                    symbol=symbol,
                    key=key,
                    needed=needed,
                ),
                _("Add '{needed}', or remove '{key}'.", needed=needed, key=key),
            )
    if forms[0] in ("formula", "by_year") and (stray := fields.stated("index", "base")):
        return refuse(
            _(
                "The symbol {symbol} has both '{forms}' and '{stray}'.",
                symbol=symbol,
                forms=forms[0],
                stray=stray[0],
            ),
            _("Remove '{stray}'.", stray=stray[0]),
        )
    if percentage := next((number for number in _numbers(fields) if number.percent), None):
        stray = fields.stated("round", "chain_from") + ["unit"] * (fields.value("unit", "%") != "%")
        if stray:
            return refuse(
                _(
                    "The symbol {symbol} is the percentage {percentage}, and so cannot have "
                    "'{stray}'.",
                    symbol=symbol,
                    percentage=percentage.text,
                    stray=stray[0],
                ),
                _("Remove '{stray}', or the '%' after the value.", stray=stray[0]),
            )
        for number in _numbers(fields):
            if not number.percent and abs(number.amount.value) > 1:
                return refuse(
                    _(
                        "The symbol {symbol} has the percentage {percentage} for one year, and "
                        "{number} for another.",
                        symbol=symbol,
                        percentage=percentage.text,
                        number=number.text,
                    ),
                    _("Write '{number} %'.", number=number.text),
                )
    return True


def _numbers(fields: Fields) -> list[Written]:
    return [
        *filter(None, [fields.value("value")]),
        *fields.section("by_year").values_by_key().values(),
    ]
