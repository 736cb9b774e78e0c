"""How to supply, on the command line, what a message says is missing."""

import os
import shlex
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from site_builder.cli.translating import translated_metavar
from site_builder.language import N_, translate
from site_builder.model.problems import Problem

if TYPE_CHECKING:
    from site_builder.checks.finding import Finding

Message = TypeVar("Message", bound="Problem | Finding")

# The keys are the values of `Problem.needs`, and `{name}` is filled from `Problem.details`.
HINTS = {
    # Any command
    "project": N_("Change to it or pass --project DIR; 'site-builder init DIR' starts one."),
    "explanation": N_("Run: site-builder explain {tariff} {price} --on {date}"),
    "index_values": N_(
        "A download is imported with: site-builder index import FILE --into {index}"
    ),
    # build and serve
    "output_folder": N_("Name it with --out {dir}."),
    "draft_folder": N_("Leave out --out to build into preview/."),
    "one_process": N_("Use --jobs 1 for that."),
    "build": N_("Run: site-builder build"),
    "no_pdf": N_("Run: site-builder build --no-pdf"),
    "port": N_("Name it with --port N; --port 0 picks a free one."),
    # cost
    "energy": N_("Give it with --kwh."),
    "load": N_("Give it with --kw."),
    "flow": N_("Give it with --flow."),
    "volume": N_("Give it with --m3."),
    "area": N_("Give it with --m2."),
    "dwellings": N_("Give it with --dwellings."),
    "choice": N_("Choose with --choose {price}=VARIANT."),
    "optional_price": N_("Take it with --choose {price}."),
    # export
    "preferred_tariff": N_("Choose another with --prefer TARIFF."),
    # index import and index fetch
    "series": N_("Name it with --series."),
    "product": N_("It is named with --product."),
    "other_index": N_("Name the id with --into."),
    "rebase": N_("Add to the command: --rebase-from DATE --factor {factor}"),
    "factor": N_("That is, --factor needs --rebase-from DATE."),
    "no_rebase": N_("For that, leave out --rebase-from."),
    "accept_revisions": N_("Repeat the command with --accept-revisions."),
    # release and verify
    "correction": N_("To correct it, run: site-builder release {tariff} {date} --correct REASON"),
    "no_correction": N_("Leave out --correct."),
    "reason": N_("Give it with --correct REASON."),
    "withdrawal_reason": N_("Give it with --reason TEXT."),
    "releaser": N_("Give the name with --by NAME."),
    "key": (
        N_(
            "Use --key FILE.p12, --pkcs11-module PATH with --token LABEL, or --unsigned. "
            "'site-builder test-certificate' makes a key to try."
        )
    ),
    "token": N_("Give --pkcs11-module PATH and --token LABEL."),
    "passphrase": N_("Type it when asked, or set SITE_BUILDER_KEY_PASSWORD."),
    "holder": N_("Give it with --name."),
    "key_label": N_("Name it with --key-label."),
    "no_timestamp": N_("For that, leave out --timestamp-url."),
    "timestamp_url": N_("Name it with --timestamp-url URL."),
    "no_long_term": N_("For that, leave out --long-term."),
    "trust": N_("Name a certificate to trust with --trust CA.pem."),
}


class _Arguments(dict[str, str]):
    def __missing__(self, name: str) -> str:
        return translated_metavar(name.upper())


def hint(needs: str, **details: str) -> str:
    """Return the sentence for `needs`. A detail that is not given appears as a placeholder."""
    arguments = _Arguments({name: shell_word(text) for name, text in details.items()})
    return translate(HINTS[needs]).format_map(arguments) if needs in HINTS else ""


def with_hint(message: Message) -> Message:
    """Return the problem or finding with its hint appended to the cure."""
    cure = f"{message.cure} {hint(message.needs, **message.details)}".strip()
    return replace(message, cure=cure, needs="")


def shell_word(text: str) -> str:
    """Quote the text, if need be, so that the user's shell reads it as one argument."""
    quoted = shlex.quote(text)
    # The Windows command prompt knows only double quotes.
    return f'"{text}"' if os.name == "nt" and quoted != text else quoted
