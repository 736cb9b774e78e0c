"""What every page of one build has in common."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from site_builder.model.project import Project
from site_builder.rendering import addresses
from site_builder.rendering.branding import logo_name
from site_builder.rendering.site.views import TariffView
from site_builder.rendering.theme import Theme
from site_builder.timeline.sheets import Phase

# For each path in the site, the function that makes its file.
Files = dict[str, Callable[[], bytes]]


@dataclass(frozen=True)
class Context:
    project: Project
    theme: Theme
    today: date
    with_pdf: bool = True
    preview: bool = False  # drafts are shown, so the site must not be published

    @property
    def follows_clock(self) -> bool:
        """Whether pages switch on the visitor's date. A preview and a site with `as_of` do not."""
        return not self.preview and self.today != self.project.site.as_of

    def phases(self, view: TariffView, key: Callable[[date], object]) -> list[Phase]:
        """The phases that a page holds content for: one for each change of `key` to come."""
        return view.phases(self.today, key) if self.follows_clock else [Phase(self.today)]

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
            follows_clock=self.follows_clock,
            path=path,
            root=addresses.root_from(path),
            **values,
        ).encode()
