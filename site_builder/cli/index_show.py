"""`site-builder index show`: the values of one index."""

from dataclasses import asdict
from pathlib import Path

import click

from site_builder.cli.options import json_option, project_option
from site_builder.cli.output import print_json, print_table
from site_builder.language import N_, _
from site_builder.model.index import Index, Observation, Series
from site_builder.services.indices import show_index


@click.command()
@click.argument("index_id", metavar="ID")
@json_option
@project_option
def command(index_id: str, as_json: bool, folder: Path) -> None:
    """List the values of an index."""
    index = show_index(index_id, project=folder)
    if as_json:
        print_json(_index_json(index))
    else:
        _print(index)


def _series_json(series: Series | None) -> dict[str, object]:
    entries = series.observations if series else ()
    return {
        "values": {str(entry.period): str(entry.amount) for entry in entries},
        "provisional": [str(entry.period) for entry in entries if entry.provisional],
    }


def _index_json(index: Index) -> dict[str, object]:
    """Return the index as plain data. `base` and `values` are those of its newest base."""
    newest = index.bases[-1] if index.bases else None
    data: dict[str, object] = {
        "id": index.id,
        "name": index.name,
        "unit": index.unit or None,
        "base": newest.year if newest else index.base,
        "source": {key: text for key, text in asdict(index.source).items() if text},
        **_series_json(newest.series if newest else index.series),
    }
    if not index.series:
        parts = {name: _series_json(series) for name, series in index.all_series().items()}
        data["bases" if newest else "products"] = parts
    return data


def _print(index: Index) -> None:
    unit = f"{index.base}=100" if index.base else index.unit
    click.echo(f"{index.name} ({unit})" if unit else index.name)
    source = index.source
    if named := ", ".join(filter(None, [source.publisher, source.table, source.code])):
        click.echo(_("Source: {named}", named=named))
    captions = {name: _("Product {name}", name=name) for name in index.products}
    for base in index.bases:
        facts = [_("Base {year}=100", year=base.year)]
        facts += [_("in force from {start}", start=base.start)] if base.start else []
        facts += [_("factor {factor}", factor=base.factor)] if base.factor else []
        captions[str(base.year)] = ", ".join(facts)
    for name, series in index.all_series().items():
        click.echo(f"\n{captions[name]}" if name else "")
        when = N_("Valid from") if series.valid_from else N_("Period")
        headers = [when, N_("Value"), N_("Retrieved"), N_("Note")]
        print_table(headers, map(_cells, series.observations), right="Value")
        if series.known_until:
            click.echo(_("Known until {known_until}.", known_until=series.known_until))


def _cells(entry: Observation) -> list[str]:
    note = _("provisional") if entry.provisional else ""
    return [str(entry.period), str(entry.amount), str(entry.retrieved or ""), note]
