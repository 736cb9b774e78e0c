"""All content of one utility."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from unicodedata import normalize

from site_builder.language import _
from site_builder.model.addresses import slug
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Location, quoted, suggestion
from site_builder.model.site import Page, Site
from site_builder.model.tariff import Tariff


@dataclass(frozen=True, eq=False)
class Project:
    folder: Path
    site: Site
    tariffs: Mapping[str, Tariff]
    indices: Mapping[str, Index]
    pages: Mapping[str, Page]
    sources: Mapping[str, bytes]  # every file that was read, by its name in messages
    # Base tariffs that cannot be priced by themselves, each with the error that says why.
    incomplete: Mapping[str, ContentError]

    def withholds_quotes(self, index_id: str, daily: bool = False) -> bool:
        """Whether the index's single values are licensed, and must not be published.

        The site's setting covers daily quotes only. `daily` says that the values in question are
        such, as a release may hold quotes that the index's file no longer has.
        """
        index = self.indices.get(index_id)
        if index and index.withhold_quotes:
            return True
        return self.site.withhold_quotes and (daily or bool(index and index.has_daily_quotes))

    def tariff(self, tariff_id: str) -> Tariff:
        """Find a tariff by its file name or its web address."""
        tariff_id = normalize("NFC", tariff_id)  # macOS may complete a file name in another form
        if tariff_id in self.incomplete:
            raise self.incomplete[tariff_id]
        by_address = {slug(known): tariff for known, tariff in self.tariffs.items()}
        if tariff := self.tariffs.get(tariff_id) or by_address.get(tariff_id):
            return tariff
        raise ContentError.at(
            Location("content/tariffs"),
            _("There is no tariff {tariff_id}.", tariff_id=quoted(tariff_id)),
            suggestion(tariff_id, self.tariffs),
        )
