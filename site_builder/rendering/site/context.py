"""What every page of one build has in common."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from site_builder.model.project import Project
from site_builder.rendering import addresses
from site_builder.rendering.branding import logo_name
from site_builder.rendering.theme import Theme

# For each path in the site, the function that makes its file.
Files = dict[str, Callable[[], bytes]]


@dataclass(frozen=True)
class Context:
    project: Project
    theme: Theme
    today: date
    with_pdf: bool = True
    preview: bool = False  # drafts are shown, so the site must not be published

    def html(self, path: str, template: str, **values: Any) -> bytes:
        """Render the template as the page at `path`."""
        return self.theme.render(
            template,
            site=self.project.site,
            pages=list(self.project.pages.values()),
            logo=logo_name(self.project.site),
            today=self.today,
            with_pdf=self.with_pdf,
            preview=self.preview,
            path=path,
            root=addresses.root_from(path),
            **values,
        ).encode()
