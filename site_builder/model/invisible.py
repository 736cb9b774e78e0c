"""Characters that cannot be seen, but can reorder or hide the text around them."""

import re

# Shows what follows backwards, digits included: 12,50 then reads 05,21.
REVERSE = "\u202e"
_HARMLESS = re.compile(
    "[\u061c\u200e\u200f\u202a-\u202d\u2066-\u2069"  # the other direction controls
    "\u180e\u200b\u200c\u2060-\u2064\u206a-\u206f\ufeff\ufff9-\ufffb"  # zero-width marks
    "\u034f\u115f\u1160\u3164\uffa0\U000e0000-\U000e007f]"  # fillers and tags
    "|\u200d(?![\u2190-\u2bff\U0001f000-\U0001faff])"  # a joiner, unless it builds an emoji
)


def without_stray_marks(text: str) -> str:
    """Remove the invisible characters that come along when text is pasted, except REVERSE.

    That one stays until the text is known to be prose, so that a number with it is refused.
    """
    return text if text.isascii() else _HARMLESS.sub("", text)


def visible(text: str) -> str:
    """Remove all invisible characters that steer how text is shown."""
    return without_stray_marks(text.replace(REVERSE, ""))
