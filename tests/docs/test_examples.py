"""The manual's examples load, and print what the manual says."""

import json
from decimal import Decimal

import pytest

from site_builder.loading.project import load_project
from site_builder.loading.schema import schema_files
from site_builder.pricing.figures import sheet_figures
from site_builder.pricing.pricer import Pricer
from tests.support import ROOT
from tests.support.cookbook import examples, recipes
from tests.support.projects import run, write_project

REFERENCE = ("format.md", "tariffs.md", "clauses.md")
PAGES = (*REFERENCE, "cookbook.md", "cost.md")
EXAMPLES = {f"{page}#{name}": example for page in PAGES for name, example in examples(page).items()}


def words(text):
    return [line.split() for line in text.splitlines() if line.strip("─- ")]


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_prints_what_the_manual_shows(name, tmp_path):
    example = EXAMPLES[name]
    write_project(tmp_path, example.files)
    for arguments, printed in example.commands:
        outcome = run(tmp_path, *arguments)
        assert words(outcome.err + outcome.out) == words(printed)
    if not example.commands:
        assert load_project(tmp_path).sources.keys() >= {f"content/{f}" for f in example.files}


@pytest.mark.slow
def test_every_recipe_builds_and_can_be_explained(tmp_path):
    write_project(tmp_path, {name: text for f in recipes().values() for name, text in f.items()})
    outcome = run(tmp_path, "build", "--no-pdf", "--today", "2026-06-01", "--jobs", "1")
    assert outcome.status == 0, outcome.err
    project = load_project(tmp_path)
    for tariff in project.tariffs.values():
        for stand, sheet in tariff.sheets.items():
            folder = tmp_path / "public" / tariff.id / str(stand)
            page = (folder / "index.html").read_text(encoding="utf-8")
            for value in sheet_figures(Pricer(tariff, project.indices), sheet).values_on(stand):
                gross = f"{abs(Decimal(str(value.gross))):,}".translate(str.maketrans(".,", ",."))
                assert gross in page, (tariff.id, stand, value.label)
        for price in tariff.prices if tariff.sheets else ():
            outcome = run(tmp_path, "explain", tariff.id, price, "--on", max(tariff.sheets))
            assert outcome.status == 0, outcome.err


def keys_of(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", ())
        for part in schema.values():
            yield from keys_of(part)


@pytest.mark.parametrize("name", schema_files())
def test_the_reference_names_every_key(name):
    text = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in REFERENCE)
    keys = set(keys_of(json.loads(schema_files()[name])))
    assert "name" in keys
    assert {key for key in keys if f"`{key}`" not in text} == set()
