"""Rules for file names that hold on Linux, Windows and macOS alike."""

import re

_CLUTTER = re.compile(
    r"""
      .*thumbs(_vista)?\.db(.encryptable)? | desktop\.ini | \$recycle\.bin  # Windows
    | .+.zone\.identifier
    | \.ds_store | \._.* | \.localized | \.appledouble | __macosx | icon\r  # macOS
    | \.directory | @(eadir|tmp|recycle|recently-snapshot|syno.*)  # KDE and file servers
    | \.?[~\#].*  # lock files of Office, LibreOffice and Emacs
    | .+~ | .+\.(bak|backup|orig|wbk|xlk)  # backups
    | .+\.(tmp|sw[nopx]|crswap|kate-swp) | .+___jb_(tmp|old)___  # unfinished saves
    """,
    re.IGNORECASE | re.VERBOSE,
)
_NOT_ON_WINDOWS = re.compile(
    r"""(^|/)(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³])\ *(\.|/|$)  # devices, with any extension
    | [<>:"|?*\x00-\x1f] | [.\ ](/|$)""",
    re.IGNORECASE | re.VERBOSE,
)


def is_clutter(path: str) -> bool:
    """Whether a file manager, Office or an editor left this file, or a folder above it.

    Here and below, `path` is relative and has forward slashes.
    """
    return any(map(_CLUTTER.fullmatch, path.split("/")))


def is_ignored(path: str) -> bool:
    """Whether a path in a source folder is clutter or hidden, and so no part of the project."""
    return "/." in f"/{path}" or is_clutter(path)


def works_on_windows(path: str) -> bool:
    """Whether Windows can store a file under this path."""
    return not _NOT_ON_WINDOWS.search(path)
