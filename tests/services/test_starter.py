"""`init`."""

import json
from datetime import date

import jsonschema
import yaml

from tests.support.projects import run


class _DatesAsText(yaml.SafeLoader):
    """Read YAML as an editor does."""


_DatesAsText.add_constructor("tag:yaml.org,2002:timestamp", yaml.SafeLoader.construct_scalar)


def test_the_sample_is_sound_labelled_and_current(tmp_path):
    assert run(tmp_path, "init", tmp_path).status == 0
    assert run(tmp_path, "check", "--strict").status == 0
    row = run(tmp_path, "prices", "beispiel", "--on", date.today(), "--json").json["prices"][0]
    # 9.50 × (0.7099 + 0.4356), from the means 118.3167 and 108.9
    assert (row["net"], row["gross"]) == ("10.88", "12.95")
    assert run(tmp_path, "build", "--no-pdf").status == 0
    page = tmp_path / f"public/beispiel/{date.today().year}-01-01/index.html"
    assert "Diese Preise sind erfunden" in page.read_text("utf-8")


def test_each_file_names_a_schema_that_it_satisfies(tmp_path):
    run(tmp_path, "init", tmp_path)
    files = list(tmp_path.glob("content/**/*.yaml"))
    assert len(files) == 4
    for path in files:
        text = path.read_text("utf-8")
        schema = path.parent / text.splitlines()[0].partition("$schema=")[2]
        jsonschema.validate(yaml.load(text, _DatesAsText), json.loads(schema.read_text("utf-8")))


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / ".gitignore").write_text("mine")
    assert run(tmp_path, "init", tmp_path).status == 0
    assert (tmp_path / ".gitignore").read_text() == "mine"
    (tmp_path / "content/site.yaml").write_text("mine")
    (tmp_path / "content/tariffs/beispiel.yaml").unlink()
    outcome = run(tmp_path, "init", tmp_path)
    assert outcome.status == 1 and "exists already" in outcome.err
    assert (tmp_path / "content/site.yaml").read_text() == "mine"
    assert not (tmp_path / "content/tariffs/beispiel.yaml").exists()
