"""Asks GENESIS for the series that an index file names."""

import os
import re
from datetime import date
from pathlib import Path

from site_builder.importing.choice import choose, matching_source
from site_builder.importing.genesis import (
    DEFAULT_URL,
    NOTHING_MATCHES,
    URL_VARIABLE,
    Genesis,
    GenesisError,
)
from site_builder.importing.reading.download import Offer, read_reply
from site_builder.language import _
from site_builder.loading.fields import Reader
from site_builder.loading.files import site_file
from site_builder.loading.site import SITE
from site_builder.loading.text import decode, read_bytes
from site_builder.loading.yaml_tree import read_yaml
from site_builder.model.index import Index, Source
from site_builder.model.problems import ContentError

_YEARS_FOR_AN_EMPTY_INDEX = 10
_REGIONS = ("DLAND", "KREISE")
_LAST_CONSUMPTION_DIVISION = 13


def configured_url(folder: Path) -> str:
    """Return the GENESIS address from the environment or site.yaml, or else the default."""
    if url := os.environ.get(URL_VARIABLE, "").strip():
        return url
    file = site_file(folder)  # read alone, so that a faulty tariff does not prevent fetching
    reader = Reader(file)
    site = SITE.read(read_yaml(decode(read_bytes(folder / file, file), file), file), file, reader)
    reader.finish()
    return str(site.value("genesis_url", DEFAULT_URL))


def can_be_fetched(index: Index) -> bool:
    """Whether the source names a GENESIS table and a code, or a label where there is no code."""
    source = index.source
    is_genesis = re.fullmatch(r"[0-9]{5}-[0-9]{4}", source.table) is not None
    return is_genesis and bool(source.code or source.series)


def fetch(genesis: Genesis, index: Index, today: date) -> tuple[Offer, list[Offer]]:
    """Return the index's series, and all series of the reply."""
    source = index.source
    request = {"name": source.table, "startyear": str(_first_year(index, today))}
    try:
        data = genesis.table_file(request | _selection(source))
    except GenesisError as error:
        if error.status != NOTHING_MATCHES or source.variable or not _selection(source):
            raise
        genesis.progress(_("Nothing matches the usual variable; asking for the whole table."))
        data = genesis.table_file(request)
    name = _("GENESIS table {table}", table=source.table)
    offers = read_reply(data, name)
    if source.code and not matching_source(offers, source):
        raise ContentError.at(
            index.location,
            _("{name} came without the series {code}.", name=name, code=source.code),
            _(
                "Check 'code' and 'variable' under 'source'; a new base year often brings new "
                "codes. Importing one flat CSV download records both."
            ),
        )
    return choose(offers, None, source, name), offers


def _first_year(index: Index, today: date) -> int:
    """Return the index's first year. Asking from there on shows every revision."""
    series = index.bases[-1].series if index.bases else index.series
    years = [entry.period.first.year for entry in series.observations] if series else []
    return min(years, default=today.year - _YEARS_FOR_AN_EMPTY_INDEX)


def _selection(source: Source) -> dict[str, str]:
    """Return the request parameters that narrow the table down to the source's codes."""
    codes = re.findall(r"[^,\s]+", source.code)
    variables = re.findall(r"[^,\s]+", source.variable) or [_usual_variable(source.code)]
    selection: dict[str, str] = {}
    number = 0
    # A last code without a variable is that of the measure.
    for variable, code in zip(variables, codes, strict=False):
        if variable in _REGIONS:
            selection |= {"regionalvariable": variable, "regionalkey": code}
        elif variable:
            number += 1
            selection |= {f"classifyingvariable{number}": variable, f"classifyingkey{number}": code}
    return selection


def _usual_variable(code: str) -> str:
    """Guess the variable of a consumer or producer price from the length of its code."""
    if match := re.fullmatch(r"CC13-([0-9]{2,5})", code):
        special = int(match[1][:2]) > _LAST_CONSUMPTION_DIVISION
        return "CC13B1" if special else f"CC13A{len(match[1])}"
    if match := re.fullmatch(r"(GP[0-9]{2})-([0-9]{2,9})", code):
        return f"{match[1]}M{len(match[2])}"
    return ""
