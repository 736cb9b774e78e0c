"""Decides where new keys go among those that a map already has."""

from bisect import bisect_left
from collections.abc import Sequence

from site_builder.model.notation import NotationError, read_period
from site_builder.model.periods import Period


def canonical_key(key: str | int) -> Period | str | int:
    """Return what identifies the key, so that `10/2024` and `2024-10` are the same."""
    try:
        return read_period(key) if isinstance(key, str) else key
    except NotationError:
        return key


def insertion_points(
    existing: Sequence[str | int], new: Sequence[str | int], usual_order: Sequence[str]
) -> list[tuple[str | int, int]]:
    """Return the new keys in writing order, each with the position that it follows (-1: none).

    A date goes among the other dates, whether they ascend or descend. A key of `usual_order`
    follows those that come before it there. Anything else goes to the end.
    """
    keys = map(canonical_key, existing)
    dated = [(key, position) for position, key in enumerate(keys) if isinstance(key, Period)]
    newest_first = len(dated) > 1 and dated[0][0] > dated[-1][0]
    dated.sort()

    def predecessor(key: str | int) -> int:
        period = canonical_key(key)
        if isinstance(period, Period) and dated:
            earlier = bisect_left(dated, (period, 0))
            if newest_first:
                return dated[earlier][1] if earlier < len(dated) else -1
            return dated[earlier - 1][1] if earlier else -1
        if key in usual_order:
            before = usual_order[: usual_order.index(key)]
            return max((n for n, name in enumerate(existing) if name in before), default=-1)
        return len(existing) - 1

    return [(key, predecessor(key)) for key in (reversed(new) if newest_first else new)]
