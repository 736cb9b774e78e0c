"""A project without any finding, and the means to spoil it."""

from datetime import date

from site_builder import check
from tests.support.projects import SITE, write_project

TODAY = date(2025, 6, 30)
SITE_AS_OF = f"{SITE}as_of: "
CLAUSE = "AP_0 * (0.6 * G/G_0 + 0.4 * W/W_0)"
NETWORK = (
    "network: {fed_in_mwh: 8000, losses_mwh: 900, "
    "primary_energy_factor: 0.5, renewable_percent: 0}\n"
)
# 100.00 × (0.6 × 150/100 + 0.4 × 120/100) = 138.00, and × 1.19 = 164.22
TARIFF = f"""\
name: Nord
from: 2024-01-01
{NETWORK}prices:
  AP:
    name: Arbeitspreis
    unit: EUR/MWh
    also: ct/kWh
    adjusts: [01-01]
    formula: {CLAUSE}
    symbols:
      AP_0: 100.00
      G: {{index: gas, mean: -3..-1, role: fuel}}
      G_0: 100.0
      W: {{index: heat, at: 0, role: market}}
      W_0: 100.0
  GP:
    unit: EUR/a
    net: 365.00
sheets:
  2025-01-01:
"""
MONTHS = "  2024-10: 149.0\n  2024-11: 150.0\n  2024-12: 151.0\n"
SOURCE = "source: {publisher: Amt, url: 'https://amt.example/gas'}\n"
GAS = f"name: Gas\nbase: 2021\n{SOURCE}values:\n{MONTHS}"
HEAT = """\
name: Wärme
source: {url: 'https://amt.example/heat'}
known_until: 2025-12-31
valid_from:
  2023-01-01: 110.0
  2025-01-01: 120.0
"""
FILES = {"tariffs/nord.yaml": TARIFF, "indices/gas.yaml": GAS, "indices/heat.yaml": HEAT}
SHEET = "  2025-01-01:\n"


def edited(folder, *edits, files=None):
    """Apply the edits: pairs of a text that occurs once in the project and its replacement."""
    texts = dict(FILES)
    for old, new in edits:
        (name,) = [name for name, text in texts.items() for _ in range(text.count(old))]
        texts[name] = texts[name].replace(old, new)
    return write_project(folder, {**texts, **(files or {})})


def findings(folder, *edits, files=None, today=TODAY):
    return check(project=edited(folder, *edits, files=files), today=today)["findings"]


def names(folder, *edits, **options):
    return [finding["name"] for finding in findings(folder, *edits, **options)]


def only(name, folder, *edits, **options):
    """Return the only finding, with the text of the line that it points at."""
    found = findings(folder, *edits, **options)
    assert [finding["name"] for finding in found] == [name], found
    lines = (folder / found[0]["file"]).read_text(encoding="utf-8").splitlines()
    return {**found[0], "text": lines[found[0]["line"] - 1].strip()}


def symbols(*lines):
    return "      W_0: 100.0\n", "".join(f"      {line}\n" for line in ("W_0: 100.0", *lines))


def price(line):
    return "sheets:\n", f"  {line}\nsheets:\n"


def sheet(keys):
    return SHEET, f"  2025-01-01: {{{keys}}}\n"


def tariff_key(line):
    return "name: Nord\n", f"name: Nord\n{line}\n"
