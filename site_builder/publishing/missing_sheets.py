"""Words the days for which a tariff has no published sheet. The cache holds only the facts."""

from datetime import date
from typing import Any, Literal, TypedDict

from site_builder.language import _
from site_builder.model.problems import printable
from site_builder.timeline.lapse import Cause, describe


class Gap(TypedDict):
    tariff: str
    first: str
    last: str | None
    urgent: bool  # a sheet is missing today, or a release ends before its time
    cause: Cause | None  # why the release before the gap lapsed, if it did
    price: str
    where: str
    entry: Literal["draft", "withdrawn"] | None  # the sheet of the gap's first day


def missing_sheet(gap: Gap) -> dict[str, Any]:
    """Return a gap as the result of a build lists it."""
    return {
        "tariff": gap["tariff"],
        "from": gap["first"],
        "until": gap["last"],
        "urgent": gap["urgent"],
        "message": printable(" ".join([f"{gap['where']}:", *_sentences(gap)])),
    }


def _sentences(gap: Gap) -> list[str]:
    first, cause = date.fromisoformat(gap["first"]), gap["cause"]
    last = date.fromisoformat(gap["last"]) if gap["last"] else None
    if cause == "tariff-deleted":
        return [
            _("The tariff's file is gone, so the site says that its prices no longer apply."),
            _(
                "If it was renamed, add 'formerly: {tariff}' to the new file. If it has ended, "
                "restore the file and state its last day as 'until'.",
                tariff=gap["tariff"],
            ),
        ]
    if last:
        sentences = [
            _("No sheet is published for the days from {first} to {last}.", first=first, last=last)
        ]
    else:
        sentences = [_("No sheet is published for the days from {first} on.", first=first)]
    if cause:
        change = describe(cause, gap["price"])
        sentences.append(
            _("The released sheet ends the day before, as {change} then.", change=change)
        )
    if gap["entry"] == "withdrawn":
        cure = _("The sheet of {day} is withdrawn: release it again.", day=first)
    elif gap["entry"] == "draft":
        cure = _("The sheet of {day} is still a draft: release or publish it.", day=first)
    else:
        cure = _("Add '{day}:' under 'sheets', or end the tariff with 'until'.", day=first)
    return [*sentences, cure]
