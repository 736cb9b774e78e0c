"""`site-builder index show`: the values of one index."""

from dataclasses import asdict
from pathlib import Path

import click

from site_builder.cli.options import json_option, project_option
from site_builder.cli.output import print_json, print_table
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
        click.echo(f"Source: {named}")
    captions = {name: f"Product {name}" for name in index.products}
    for base in index.bases:
        start = f", in force from {base.start}" if base.start else ""
        factor = f", factor {base.factor}" if base.factor else ""
        captions[str(base.year)] = f"Base {base.year}=100{start}{factor}"
    for name, series in index.all_series().items():
        click.echo(f"\n{captions[name]}" if name else "")
        headers = ["Valid from" if series.valid_from else "Period", "Value", "Retrieved", "Note"]
        print_table(headers, map(_cells, series.observations), right="Value")
        if series.known_until:
            click.echo(f"Known until {series.known_until}.")


def _cells(entry: Observation) -> list[str]:
    note = "provisional" if entry.provisional else ""
    return [str(entry.period), str(entry.amount), str(entry.retrieved or ""), note]
