"""How to supply, on the command line, what a message says is missing."""

import os
import shlex
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from site_builder.cli.passphrase import PASSWORD_VARIABLE
from site_builder.model.problems import Problem

if TYPE_CHECKING:
    from site_builder.checks.finding import Finding

Message = TypeVar("Message", bound="Problem | Finding")

# The keys are the values of `Problem.needs`, and `{name}` is filled from `Problem.details`.
HINTS = {
    # Any command
    "project": "Change to it or pass --project DIR; 'site-builder init DIR' starts one.",
    "explanation": "Run: site-builder explain {tariff} {price} --on {date}",
    "index_values": "A download is imported with: site-builder index import FILE --into {index}",
    # build and serve
    "output_folder": "Name it with --out {dir}.",
    "draft_folder": "Leave out --out to build into preview/.",
    "one_process": "Use --jobs 1 for that.",
    "no_pdf": "Run: site-builder build --no-pdf",
    "port": "Name it with --port N; --port 0 picks a free one.",
    # cost
    "energy": "Give it with --kwh.",
    "load": "Give it with --kw.",
    "flow": "Give it with --flow.",
    "volume": "Give it with --m3.",
    "area": "Give it with --m2.",
    "dwellings": "Give it with --dwellings.",
    "choice": "Choose with --choose {price}=VARIANT.",
    "optional_price": "Take it with --choose {price}.",
    # index import and index fetch
    "series": "Name it with --series.",
    "product": "It is named with --product.",
    "other_index": "Name the id with --into.",
    "rebase": "Add to the command: --rebase-from DATE --factor {factor}",
    "factor": "That is, --factor needs --rebase-from DATE.",
    "no_rebase": "For that, leave out --rebase-from.",
    "accept_revisions": "Repeat the command with --accept-revisions.",
    # release and verify
    "correction": "To correct it, run: site-builder release {tariff} {date} --correct REASON",
    "no_correction": "Leave out --correct.",
    "reason": "Give it with --correct REASON.",
    "releaser": "Give the name with --by NAME.",
    "key": (
        "Use --key FILE.p12, --pkcs11-module PATH with --token LABEL, or --unsigned. "
        "'site-builder test-certificate' makes a key to try."
    ),
    "token": "Give --pkcs11-module PATH and --token LABEL.",
    "passphrase": f"Type it when asked, or set {PASSWORD_VARIABLE}.",
    "holder": "Give it with --name.",
    "key_label": "Name it with --key-label.",
    "no_timestamp": "For that, leave out --timestamp-url.",
    "trust": "Name a certificate to trust with --trust CA.pem.",
}


class _Arguments(dict[str, str]):
    def __missing__(self, name: str) -> str:
        return name.upper()


def hint(needs: str, **details: str) -> str:
    """Return the sentence for `needs`. A detail that is not given appears as a placeholder."""
    arguments = _Arguments({name: shell_word(text) for name, text in details.items()})
    return HINTS.get(needs, "").format_map(arguments)


def with_hint(message: Message) -> Message:
    """Return the problem or finding with its hint appended to the cure."""
    cure = f"{message.cure} {hint(message.needs, **message.details)}".strip()
    return replace(message, cure=cure, needs="")


def shell_word(text: str) -> str:
    """Quote the text, if need be, so that the user's shell reads it as one argument."""
    quoted = shlex.quote(text)
    # The Windows command prompt knows only double quotes.
    return f'"{text}"' if os.name == "nt" and quoted != text else quoted
