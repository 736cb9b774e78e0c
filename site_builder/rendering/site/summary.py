"""What the shared pages need to know of a tariff, so that they need not compute it."""

from dataclasses import dataclass
from datetime import date

from site_builder.rendering.site.feeds import FeedEntry, feed_entries
from site_builder.rendering.site.index_usage import IndexUsage, index_usages
from site_builder.rendering.site.price_board import Teaser, price_board, teasers
from site_builder.rendering.site.views import TariffView
from site_builder.timeline.sheets import Status


@dataclass(frozen=True)
class TariffSummary:
    """A tariff in brief. `status`, `stand` and `last_day` are those of its leading sheet."""

    id: str
    name: str
    places: tuple[str, ...]
    status: Status
    stand: date
    last_day: date | None
    prices_from: date
    prices_until: date | None
    notice: str = ""
    prices: tuple[Teaser, ...] = ()
    announced: tuple[date, ...] = ()
    drafts: tuple[date, ...] = ()
    indices: tuple[IndexUsage, ...] = ()
    feed: tuple[FeedEntry, ...] = ()
    stands: tuple[date, ...] = ()  # of the published sheets


def summary_of(view: TariffView, today: date) -> TariffSummary:
    edition = view.leading(today)
    board = price_board(view, edition, today)
    return TariffSummary(
        id=view.id,
        name=view.name,
        places=view.places,
        status=view.status(edition, today),
        stand=edition.stand,
        last_day=view.last_day(edition),
        prices_from=board.first,
        prices_until=board.last,
        notice=view.notice,
        prices=teasers(board),
        announced=tuple(e.stand for e in view.having("announced", today) if e is not edition),
        drafts=tuple(draft.stand for draft in view.drafts),
        indices=index_usages(view),
        feed=feed_entries(view, today),
        stands=tuple(sheet.stand for sheet in view.published),
    )
