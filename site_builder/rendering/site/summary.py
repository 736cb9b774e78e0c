"""What the shared pages need to know of a tariff, so that they need not compute it."""

from dataclasses import dataclass
from datetime import date
from functools import cache, partial

from site_builder.rendering.site.feeds import FeedEntry, feed_entries
from site_builder.rendering.site.index_usage import IndexUsage, index_usages
from site_builder.rendering.site.price_board import Teaser, price_board, teasers
from site_builder.rendering.site.views import TariffView
from site_builder.timeline.sheets import Phase, Status


@dataclass(frozen=True)
class TariffCard:
    """What the start page says of a tariff on one day, from the sheet that leads then."""

    status: Status
    stand: date
    last_day: date | None
    prices_from: date
    prices_until: date | None
    prices: tuple[Teaser, ...] = ()
    announced: tuple[date, ...] = ()


@dataclass(frozen=True)
class TariffSummary:
    """A tariff in brief. It has no `cards` if all its sheets are withdrawn."""

    id: str
    name: str
    places: tuple[str, ...]
    cards: tuple[tuple[Phase, TariffCard], ...]  # today's first
    notice: str = ""
    drafts: tuple[date, ...] = ()
    indices: tuple[IndexUsage, ...] = ()
    feed: tuple[FeedEntry, ...] = ()
    stands: tuple[date, ...] = ()  # of the published sheets

    def __getattr__(self, name: str) -> object:
        """Templates read today's card as attributes of the tariff, such as `tariff.status`."""
        if name in TariffCard.__dataclass_fields__ and self.cards:
            return getattr(self.cards[0][1], name)
        raise AttributeError(name)


def summary_of(view: TariffView, today: date) -> TariffSummary:
    card = cache(partial(_card, view))
    phases = view.phases(today, card) if view.published or view.drafts else []
    return TariffSummary(
        id=view.id,
        name=view.name,
        places=view.places,
        cards=tuple((phase, card(phase.day)) for phase in phases),
        notice=view.notice,
        drafts=tuple(draft.stand for draft in view.drafts),
        indices=index_usages(view),
        feed=feed_entries(view, today),
        stands=tuple(sheet.stand for sheet in view.published),
    )


def _card(view: TariffView, day: date) -> TariffCard:
    edition = view.leading(day)
    board = price_board(view, edition, day)
    return TariffCard(
        status=view.status(edition, day),
        stand=edition.stand,
        last_day=view.last_day(edition),
        prices_from=board.first,
        prices_until=board.last,
        prices=teasers(board),
        announced=tuple(e.stand for e in view.having("announced", day) if e is not edition),
    )
