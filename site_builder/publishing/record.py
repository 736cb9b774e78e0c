"""Records which cached parts made up a site, so that an unchanged site needs no loading."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field

from site_builder.publishing.cache import Cache
from site_builder.publishing.missing_sheets import Gap
from site_builder.publishing.output import OutputFolder

# A part maps paths in the site to contents. Names that start with ":" are for the build itself.
Part = Mapping[str, bytes]
PDF, WARNINGS = ":pdf", ":warnings"


@dataclass
class BuildRecord:
    parts: dict[str, list[str]] = field(default_factory=dict)  # cache key to the paths of its PDF
    tariffs: int = 0
    sheets: int = 0
    warnings: list[str] = field(default_factory=list)
    pdf_engine: str | None = None
    notes: list[str] = field(default_factory=list)
    next_build: str | None = None
    gaps: list[Gap] = field(default_factory=list)

    def save(self, cache: Cache, key: str) -> None:
        cache.put(key, {"record": json.dumps(asdict(self)).encode()})

    @classmethod
    def load(cls, cache: Cache, key: str) -> "BuildRecord | None":
        entry = cache.get(key)
        return cls(**json.loads(entry["record"])) if entry else None


class MissingPartError(Exception):
    """The cache no longer has a part that the record lists."""


def replay(record: BuildRecord, cache: Cache, output: OutputFolder) -> None:
    """Write the recorded site from the cache alone."""
    for key, pdf_paths in record.parts.items():
        if (part := cache.get(key)) is None:
            raise MissingPartError
        write_part(output, part, pdf_paths)


def write_part(output: OutputFolder, part: Part, pdf_paths: Sequence[str]) -> list[str]:
    """Write the files of a part, and return the warnings from rendering its PDF."""
    for path, data in part.items():
        if not path.startswith(":"):
            output.write(path, data)
    for path in pdf_paths:
        output.write(path, part[PDF])
    return [f"{pdf_paths[0]}: {line}" for line in part.get(WARNINGS, b"").decode().splitlines()]
