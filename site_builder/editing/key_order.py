"""Where a new key belongs among those that an index file already has."""

from bisect import bisect_left

from site_builder.model.notation import NotationError, read_period
from site_builder.model.periods import Period

_USUAL_ORDER = (
    *("name", "description", "unit", "base", "source"),
    *("publisher", "table", "code", "variable", "series", "url"),
    *("value", "retrieved", "provisional", "from", "factor"),
)


def identity(key: str) -> Period | str:
    """`10/2024` and `2024-10` are one key."""
    try:
        return read_period(key)
    except NotationError:
        return key


def places(existing: list[str], new: list[str]) -> list[tuple[str, int]]:
    """Each new key in writing order, with the position of the key it follows; -1 for the top."""
    dated = [(p, n) for n, key in enumerate(existing) if isinstance(p := identity(key), Period)]
    newest_first = len(dated) > 1 and dated[0][0] > dated[-1][0]
    dated.sort()

    def place(key: str) -> int:
        period = identity(key)
        if isinstance(period, Period) and dated:
            earlier = bisect_left(dated, (period, 0))
            if newest_first:
                return dated[earlier][1] if earlier < len(dated) else -1
            return dated[earlier - 1][1] if earlier else -1
        if key in _USUAL_ORDER:
            before = _USUAL_ORDER[: _USUAL_ORDER.index(key)]
            return max((n for n, name in enumerate(existing) if name in before), default=-1)
        return len(existing) - 1

    return [(key, place(key)) for key in (reversed(new) if newest_first else new)]
