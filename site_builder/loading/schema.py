"""JSON Schemas for editors, made from the shapes that read the files."""

import json
import sys
from pathlib import Path

from site_builder.loading.indices import INDEX
from site_builder.loading.shapes import Schema
from site_builder.loading.site import SITE
from site_builder.loading.tariff_keys import TARIFF


def schema_files() -> dict[str, str]:
    """Return the text of each schema by its file name."""
    files = {}
    for name, shape in (("site", SITE), ("tariff", TARIFF), ("index", INDEX)):
        definitions: dict[str, Schema] = {}
        shape.schema(definitions)
        schema = {
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": f"site-builder {name}",
            **definitions.pop(name),
            "$defs": definitions,
        }
        files[f"{name}.schema.json"] = json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
    return files


if __name__ == "__main__":
    for file, text in schema_files().items():
        Path(sys.argv[1], file).write_text(text, encoding="utf-8", newline="\n")
