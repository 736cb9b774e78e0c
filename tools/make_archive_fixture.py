"""Releases the sheets of a fixture project, once for each new archive format.

    python -m tools.make_archive_fixture tests/fixtures/archive-N

Start from a copy of the last fixture without its releases, and with the index value that this
script revises set back. The key lives in a temporary folder; only its certificate is kept.
"""

import dataclasses
import os
import subprocess
import sys
import tempfile
import typing
from collections.abc import Iterator
from pathlib import Path

from site_builder.cli.passphrase import PASSWORD_VARIABLE
from site_builder.releasing.archive import sound_releases
from site_builder.releasing.manifest import Manifest, TariffFacts
from site_builder.releasing.signing.trial import make_test_certificate
from site_builder.sheets.document import Sheet
from tests.support.timestamp_server import timestamp_server

PROVISIONAL, FINAL = "{value: 121.0, provisional: true}", "125.0"


def main(project: Path) -> None:
    if (project / "content/releases").exists():
        sys.exit("This fixture is already made, and must stay as it is.")
    passphrase = os.urandom(16).hex()
    key, certificate = make_test_certificate("Stadtwerke Musterstadt", passphrase, days=36500)
    (project / "certificate.pem").write_bytes(certificate)

    def release(*words: str) -> None:
        command = [sys.executable, "-m", "site_builder", "release", "sued", *words]
        environment = {**os.environ, PASSWORD_VARIABLE: passphrase, "no_proxy": "*"}
        subprocess.run(
            [*command, "--yes", "--by", "Preisstelle"], cwd=project, env=environment, check=True
        )

    with tempfile.TemporaryDirectory() as folder, timestamp_server() as server:
        (key_file := Path(folder, "key.p12")).write_bytes(key)
        release("2024-04-01", "--unsigned")
        release("2024-10-01", "--key", str(key_file), "--timestamp-url", server.url)
        index = project / "content/indices/heat.yaml"
        index.write_bytes(index.read_bytes().replace(PROVISIONAL.encode(), FINAL.encode()))
        release("2024-10-01", "--key", str(key_file), "--correct", "Der Augustwert war vorläufig.")

    versions = [v for sheet in sound_releases(project, "sued").values() for v in sheet]
    held = set(_types_in(tuple((v.manifest, v.tariff(), v.sheet()) for v in versions)))
    declared: set[type] = set()
    _collect_declared_types(Sheet | Manifest | TariffFacts, declared)
    if missing := sorted(kind.__name__ for kind in declared - held):
        sys.exit(f"The fixture holds no {', '.join(missing)}. Extend its content, and start again.")
    print(f"The fixture holds all {len(declared)} stored types.")


def _collect_declared_types(annotation: object, found: set[type]) -> None:
    for argument in typing.get_args(annotation):
        _collect_declared_types(argument, found)
    is_record = isinstance(annotation, type) and dataclasses.is_dataclass(annotation)
    if is_record and annotation not in found:
        found.add(annotation)
        for hint in typing.get_type_hints(annotation).values():
            _collect_declared_types(hint, found)


def _types_in(value: object) -> Iterator[type]:
    if dataclasses.is_dataclass(value):
        yield type(value)
        value = tuple(getattr(value, field.name) for field in dataclasses.fields(value))
    for item in value if isinstance(value, tuple) else ():
        yield from _types_in(item)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
