"""Reads an index file."""

from datetime import date
from itertools import pairwise

from site_builder.language import N_, _
from site_builder.loading.ambiguity import may_be_thousands, refuse_ambiguous
from site_builder.loading.fields import Fields, Reader
from site_builder.loading.shapes import Either, MapOf, Record, Shape
from site_builder.loading.values import (
    DATE,
    FILLED_TEXT,
    MARKDOWN,
    NUMBER,
    PERIOD,
    TEXT,
    TRUTH,
    UNIT,
    URL,
    WAIVERS,
    WRITTEN_NUMBER,
    YEAR,
)
from site_builder.loading.yaml_tree import read_yaml
from site_builder.model.index import Index, IndexBase, Observation, Series, Source
from site_builder.model.periods import Period
from site_builder.model.problems import Location

_VALUE = Either(
    WRITTEN_NUMBER,
    map=Record(
        N_("an index value"),
        {
            "value": (WRITTEN_NUMBER, "The value as published."),
            "retrieved": (DATE, "The day on which it was looked up."),
            "provisional": (TRUTH, "true if the publisher may still revise it."),
        },
        required=("value",),
    ),
)
_SERIES: dict[str, tuple[Shape, str]] = {
    "values": (
        MapOf(PERIOD, _VALUE, N_("lines such as '2024-01: 173.3'")),
        "By year, quarter, month, day or span of months.",
    ),
    "valid_from": (
        MapOf(DATE, _VALUE, N_("lines such as '2024-03-01: 21.89'")),
        "Wages and levies: each value holds until a later one follows.",
    ),
    "known_until": (DATE, "The last day on which the valid_from values are known to hold."),
    "retrieved": (DATE, "The day on which the values were looked up, unless they say otherwise."),
}
_SOURCE = Record(
    N_("a source"),
    {
        "publisher": (TEXT, "Such as Statistisches Bundesamt."),
        "table": (TEXT, "Such as 61111-0006."),
        "code": (TEXT, "Such as CC13-77."),
        "url": (URL, "Where customers find it."),
        "series": (TEXT, "Its label in the download, where the code names several series."),
        "variable": (TEXT, "The GENESIS variable that the code belongs to, such as CC13B1."),
    },
)
_BASE = Record(
    N_("a base"),
    {
        "from": (DATE, "The day from which this base is in force."),
        "factor": (NUMBER, "A value on the base before, times this, is on this base."),
        **_SERIES,
    },
)
INDEX = Record(
    N_("an index"),
    {
        "name": (FILLED_TEXT, "What customers read, such as Wärmepreisindex."),
        "description": (MARKDOWN, "What it measures, in Markdown."),
        "base": (YEAR, "The year that is 100."),
        "unit": (UNIT, "The unit, if the values are prices."),
        "source": (_SOURCE, "Where it is published."),
        **_SERIES,
        "products": (
            MapOf(
                FILLED_TEXT,
                Record(N_("a product"), _SERIES),
                N_("lines of 'product: {values: ...}'"),
            ),
            "Exchange futures, by product name.",
        ),
        "bases": (
            MapOf(YEAR, _BASE, N_("lines of 'year: {values: ...}'")),
            "Values by base year.",
        ),
        "withhold_quotes": (TRUTH, "true publishes means only, for licensed daily quotes."),
        "waive": (WAIVERS, "Findings of check to accept for this index, each with a reason."),
    },
)


def read_index(text: str, file: str, index_id: str) -> Index:
    reader = Reader(file)
    fields = INDEX.read(read_yaml(text, file), _("the file"), reader)
    if fields is None:
        reader.finish()
    _require_one(fields, ("values", "valid_from", "products", "bases"), reader)
    is_plain = not fields.stated("products", "bases")
    products = fields.section("products")
    index = Index(
        id=index_id,
        name=fields.value("name", index_id),
        location=Location(file, 1),
        unit=fields.value("unit", ""),
        base=fields.value("base"),
        description=fields.value("description", ""),
        source=Source(**fields.section("source").values_by_key()),
        series=_series(fields, fields, Location(file, 1), reader) if is_plain else None,
        products={
            name: _series(part, fields, products.where(name), reader)
            for name, part in products.values_by_key().items()
        },
        bases=_bases(fields, reader),
        withhold_quotes=fields.value("withhold_quotes", False),
        waivers=fields.value("waive", ()),
    )
    if not index.all_series() and not reader.problems:
        reader.report(
            fields.location, _("The index has no product or base."), _("Add at least one.")
        )
    reader.finish()
    return index


def _require_one(fields: Fields, keys: tuple[str, ...], reader: Reader) -> None:
    stated = fields.stated(*keys)
    if len(stated) > 1:
        message = _(
            "'{stated}' and '{other_key}' cannot stand together.",
            stated=stated[0],
            other_key=stated[1],
        )
        reader.report(fields.where(stated[1]), message, _("Keep one of the two."))
    elif not stated and not fields.faulty(*keys):
        reader.report(
            fields.location,
            _("No values are stated."),
            _("Add one of: {keys}.", keys=", ".join(keys)),
        )


def _series(fields: Fields, index: Fields, location: Location, reader: Reader) -> Series:
    if fields is not index:
        _require_one(fields, ("values", "valid_from"), reader)
    if fields.stated("known_until") and "valid_from" not in fields:
        message = _("'known_until' only applies to 'valid_from'.")
        reader.report(fields.where("known_until"), message, _("Remove it."))
    retrieved: date | None = fields.value("retrieved", index.value("retrieved"))
    is_large = may_be_thousands(index.value("unit", ""))

    def observations(key: str) -> list[Observation]:
        found = []
        for when, entry in fields.value(key, {}).items():
            details = entry.value if isinstance(entry.value, Fields) else None
            if not (written := details.value("value") if details is not None else entry.value):
                continue
            if is_large:
                refuse_ambiguous(written.text, str(when), entry.location, reader)
            found.append(
                Observation(
                    when if isinstance(when, Period) else Period(when, when),
                    written.amount,
                    details.value("retrieved", retrieved) if details else retrieved,
                    details.value("provisional", False) if details else False,
                    entry.location,
                )
            )
        return sorted(found, key=lambda observation: observation.period)

    values = {observation.period: observation for observation in observations("values")}
    return Series(location, values, tuple(observations("valid_from")), fields.value("known_until"))


def _bases(index: Fields, reader: Reader) -> tuple[IndexBase, ...]:
    stated = index.section("bases")
    bases = []
    for year, fields in sorted(stated.values_by_key().items()):
        series = _series(fields, index, stated.where(year), reader)
        bases.append(IndexBase(year, fields.value("from"), fields.value("factor"), series))
        if (factor := fields.value("factor")) and factor.value <= 0:
            reader.report(
                fields.where("factor"),
                _("The factor {factor} is not above 0.", factor=factor),
                _("Mend it."),
            )
    for older, newer in pairwise(bases):
        faulty = stated[newer.year].value.faulty("from")
        if not faulty and (newer.start is None or newer.start <= (older.start or date.min)):
            reader.report(
                newer.series.location,
                _(
                    "The base {newer_year} needs a 'from' later than that of the base "
                    "{older_year}.",
                    newer_year=newer.year,
                    older_year=older.year,
                ),
                _("State the day from which contracts read the new base."),
            )
    return tuple(bases)
