"""A small project to release from, and ways to change it."""

import json
from hashlib import sha256

from site_builder.cli.passphrase import PASSWORD_VARIABLE
from tests.support.certificates import PASSPHRASE
from tests.support.projects import run, write_project

# By hand: on 1 April 100.00 × (0.5 × 110/100 + 0.5 × 30/25) = 115.00, and 136.85 with 19 % VAT;
# on 1 October 100.00 × (0.5 × 120/100 + 0.5 × 35/25) = 130.00, and 154.70.
FILES = {
    "tariffs/nord.yaml": """
        name: Netz Nord
        from: 2024-04-01
        prices:
          AP:
            name: Arbeitspreis
            unit: EUR/MWh
            also: ct/kWh
            adjusts: [04-01, 10-01]
            round: {terms: 4}
            formula: AP_0 * (0.5 * W/W_0 + 0.5 * G/G_0)
            symbols:
              AP_0: 100.00
              W: {index: heat, mean: -3..-2, role: market}
              W_0: 100
              G: {index: gas, mean: -2, role: fuel}
              G_0: 25
          GP:
            name: Grundpreis
            unit: EUR/a
            net: 200.00
        sheets:
          2024-04-01:
          2024-10-01: {draft: true}
    """,
    "indices/heat.yaml": """
        name: Wärmepreisindex
        base: 2020
        source: {publisher: Statistisches Bundesamt}
        retrieved: 2024-09-15
        values:
          2024-01: 109.0
          2024-02: 111.0
          2024-07: 119.0
          2024-08: 121.0
    """,
    "indices/gas.yaml": """
        name: Gaspreis
        unit: EUR/MWh
        source: {publisher: Börse}
        values:
          2024-02-01: 29.137
          2024-02-15: 30.863
          2024-08-01: 34.271
          2024-08-15: 35.729
    """,
}
TARIFF, HEAT, GAS = (f"content/{name}" for name in FILES)
APRIL, OCTOBER = "2024-04-01", "2024-10-01"
ARCHIVE = "content/releases/nord"
WITH_PASSPHRASE = {PASSWORD_VARIABLE: PASSPHRASE}


def sample_project(folder):
    return write_project(folder, FILES)


def edit(folder, file, old, new):
    text = (folder / file).read_text("utf-8")
    assert old in text
    (folder / file).write_text(text.replace(old, new, 1), "utf-8", newline="\n")


def release(folder, stand, *options, tariff="nord"):
    """Release a sheet and assert success. It is unsigned unless `options` name a key."""
    how = () if {"--key", "--token"} & set(options) else ("--unsigned",)
    outcome = run(folder, "release", tariff, stand, "--yes", *how, *options, env=WITH_PASSPHRASE)
    assert outcome.status == 0, outcome.err
    return outcome


def build(folder, *options):
    return run(folder, "build", "--no-pdf", "--jobs", 1, "--today", "2024-10-15", *options)


def published_price(folder, address):
    """Return net and gross of the first price of a built sheet."""
    first = json.loads((folder / address / "prices.json").read_text("utf-8"))["prices"][0]
    return first["net"], first["gross"]


def findings(folder, name):
    found = json.loads(run(folder, "check", "--json", "--today", "2024-10-15").out)["findings"]
    return [finding for finding in found if finding["name"] == name]


def snapshot(folder):
    """Map each path below the folder to its bytes, or to None for a folder."""
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return {name: path.read_bytes() if path.is_file() else None for name, path in paths.items()}


def reseal(version):
    """Update the checksum of an edited manifest, as someone who knows the format would."""
    seal = sha256((version / "manifest.json").read_bytes()).hexdigest()
    (version / "manifest.sha256").write_bytes(f"{seal}  manifest.json\n".encode())
