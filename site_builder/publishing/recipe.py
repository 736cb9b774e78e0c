"""The list of cached parts that made up a site, so that an unchanged one needs no loading."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field

from site_builder.publishing.cache import Cache
from site_builder.publishing.output import OutputFolder

# A part maps paths in the site to contents. Names that start with ":" are for the build itself.
Part = Mapping[str, bytes]
PDF, WARNINGS = ":pdf", ":warnings"


@dataclass
class Recipe:
    parts: dict[str, list[str]] = field(default_factory=dict)  # cache key to the paths of its PDF
    tariffs: int = 0
    sheets: int = 0
    warnings: list[str] = field(default_factory=list)

    def store(self, cache: Cache, key: str) -> None:
        cache.put(key, {"recipe": json.dumps(asdict(self)).encode()})

    @classmethod
    def stored(cls, cache: Cache, key: str) -> "Recipe | None":
        entry = cache.get(key)
        return cls(**json.loads(entry["recipe"])) if entry else None


class PartLostError(Exception):
    """The cache no longer has a part of the recipe."""


def follow(recipe: Recipe, cache: Cache, output: OutputFolder) -> None:
    for key, pdf_paths in recipe.parts.items():
        if (part := cache.get(key)) is None:
            raise PartLostError
        write_part(output, part, pdf_paths)


def write_part(output: OutputFolder, part: Part, pdf_paths: Sequence[str]) -> list[str]:
    """Returns the warnings that rendering its PDF gave."""
    for path, data in part.items():
        if not path.startswith(":"):
            output.write(path, data)
    for path in pdf_paths:
        output.write(path, part[PDF])
    return [f"{pdf_paths[0]}: {line}" for line in part.get(WARNINGS, b"").decode().splitlines()]
