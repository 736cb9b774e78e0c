"""Files saved by Windows tools or typed the German way give the clean file's result."""

import codecs

import pytest

from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from tests.support.projects import run, write_project

CLEAN = {
    "site.yaml": "publisher:\n  name: Wärme Süd\n  postcode: 01067\n  city: NO\n  phone: 50:50\n",
    "pages/agb.md": "# Bedingungen für Wärme\n\nGrüße, 5 € im Monat.\n",
    "indices/gas.yaml": "name: Gas für Händler\nvalues:\n  2024-10: 130.0\n  2024-11: 131.0\n",
    "tariffs/t.yaml": """name: Fernwärme Süd
from: 2025-01-01
prices:
  GP:
    unit: EUR/a
    adjusts: [01-01]
    formula: GP_0 * (0.5 + 0.5 * G/G_0) - 1
    symbols:
      GP_0: 1200.50
      G: {index: gas, mean: -3..-2}
      G_0: {value: 104.4}
""",
}
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "decomposed umlauts": lambda text: text.replace("ä", "a\u0308").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}
TYPED_AS = [
    ("1200.50", "1200,50"),
    ("1200.50", "1.200,50"),
    ("1200.50", "1 200,50"),
    ("1200.50", "'1200.50'"),
    ("104.4", "104,4"),
    ("130.0", "{value: 130,0, retrieved: 5.12.2024}"),
    ("2025-01-01", "01.01.2025"),
    ("2025-01-01", "1.1.2025"),
    ("2024-10", "10/2024"),
    ("2024-10", "10.2024"),
    ("[01-01]", "01.01."),
    ("-3..-2", "−3 .. –2"),
    ("-3..-2", "2/1/12"),
    ("-3..-2", "10/2024 bis 11/2024"),
    ("EUR/a", "€ / Jahr"),
    ("EUR/a", "Euro p.a."),
    ("GP_0 * (0.5 + 0.5 * G/G_0) - 1", "GP = GP₀ × [0,5 + 50 % · G ÷ G₀] − 1"),
    ("GP_0: ", "GP₀: "),
]


def assert_clean_result(folder):
    (row,) = run(folder, "prices", "t", "--on", "2025-01-01", "--json").json["prices"]
    # 1200.50 × (0.5 + 0.5 × 130.5/104.4) − 1 = 1349.5625
    assert (row["unit"], row["net"], row["since"]) == ("EUR/a", "1349.56", "2025-01-01")
    project = load_project(folder)
    publisher, page = project.site.publisher, project.pages["agb"]
    assert (publisher.postcode, publisher.city, publisher.phone) == ("01067", "NO", "50:50")
    assert (publisher.name, project.tariffs["t"].name) == ("Wärme Süd", "Fernwärme Süd")
    assert project.indices["gas"].name == "Gas für Händler"
    assert (page.title, page.markdown) == ("Bedingungen für Wärme", "Grüße, 5 € im Monat.")


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_encoding(saved_as, tmp_path):
    files = {name: SAVED_AS[saved_as](text) for name, text in CLEAN.items()}
    assert_clean_result(write_project(tmp_path, files))


@pytest.mark.parametrize(("clean", "typed"), TYPED_AS)
def test_spelling(clean, typed, tmp_path):
    files = {name: text.replace(clean, typed) for name, text in CLEAN.items()}
    assert files != CLEAN
    assert_clean_result(write_project(tmp_path, files))


def test_yml(tmp_path):
    write_project(tmp_path, CLEAN)
    for path in list(tmp_path.rglob("*.yaml")):
        path.rename(path.with_suffix(".yml"))
    assert_clean_result(tmp_path)


def only_problem(folder, files):
    with pytest.raises(ContentError) as caught:
        load_project(write_project(folder, files))
    (problem,) = caught.value.problems
    return str(problem)


@pytest.mark.parametrize(
    ("name", "encoding"), [("Wärme", "cp850"), ("Wärme", "mac-roman"), ("Тепло", "cp1251")]
)
def test_other_code_pages_are_refused(name, encoding, tmp_path):
    files = {**CLEAN, "tariffs/t.yaml": f"name: {name}".encode(encoding)}
    assert only_problem(tmp_path, files).startswith("content/tariffs/t.yaml:1: This line holds")


def test_name_with_txt_added(tmp_path):
    files = {name.replace("gas.yaml", "gas.yaml.txt"): text for name, text in CLEAN.items()}
    assert "Rename it to gas.yaml" in only_problem(tmp_path, files)


def test_two_names_for_one_address(tmp_path):
    twins = {f"tariffs/{n}.yaml": CLEAN["tariffs/t.yaml"] for n in ("Straße Süd", "Strasse Sued")}
    assert "share the address strasse-sued" in only_problem(tmp_path, CLEAN | twins)


def test_tariffs_that_extend_each_other(tmp_path):
    files = {f"tariffs/{name}.yaml": f"extends: {base}" for name, base in ("ab", "ba", "ca")}
    assert "a.yaml:1: These tariffs extend each other in a circle: a -> b -> a" in only_problem(
        tmp_path, files
    )


def test_newer_format_hides_what_it_would_cause(tmp_path):
    files = {"site.yaml": "format: 2", "tariffs/t.yaml": "tariff: {id: 7}"}
    assert "Install a newer version" in only_problem(tmp_path, files)
