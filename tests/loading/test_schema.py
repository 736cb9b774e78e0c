"""The committed JSON Schemas are current, accept sound files and catch mistakes."""

import json

import pytest
import yaml
from jsonschema import Draft202012Validator

from site_builder.loading.schema import schema_files
from tests.support import ROOT
from tests.support.cookbook import recipes

KINDS = {"tariffs": "tariff", "indices": "index", "site.yaml": "site"}
FILES = {name: text for files in recipes().values() for name, text in files.items()} | {
    path.relative_to(ROOT / "content").as_posix(): path.read_text(encoding="utf-8")
    for pattern in ("site.yaml", "tariffs/*.yaml", "indices/*.yaml")
    for path in (ROOT / "content").glob(pattern)
}


class EditorLoader(yaml.SafeLoader):
    """Read YAML as an editor does, with keys and dates as strings."""

    def construct_mapping(self, node, deep=False):
        return {key.value: self.construct_object(value, deep=True) for key, value in node.value}


EditorLoader.add_constructor("tag:yaml.org,2002:timestamp", EditorLoader.construct_scalar)


def complaints(name, text):
    schema = json.loads(schema_files()[f"{KINDS[name.split('/')[0]]}.schema.json"])
    errors = Draft202012Validator(schema).iter_errors(yaml.load(text, EditorLoader))
    return [error.message for error in errors]


@pytest.mark.parametrize("name", schema_files())
def test_committed_schema_is_current(name):
    committed = (ROOT / "schema" / name).read_text(encoding="utf-8")
    assert committed == schema_files()[name], "run: python -m site_builder.loading.schema schema"
    Draft202012Validator.check_schema(json.loads(committed))


@pytest.mark.parametrize("name", FILES)
def test_sound_file_is_valid(name):
    assert complaints(name, FILES[name]) == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("tariffs/t.yaml", "prices: {AP: {rouund: 2}}"),
        ("tariffs/t.yaml", "prices: {AP: {symbols: {G: {role: gas}}}}"),
        ("tariffs/t.yaml", "layout: table"),
        ("indices/i.yaml", "values: {2024-01: {retrieved: 2024-02-01}}"),
        ("site.yaml", "title: Preise"),
    ],
)
def test_mistake_is_caught(name, text):
    assert len(complaints(name, text)) == 1
