"""Takes a key's passphrase or a token's PIN from the environment, or asks for it."""

import os

import click

from site_builder.model.problems import NOWHERE, ContentError

PASSWORD_VARIABLE = "SITE_BUILDER_KEY_PASSWORD"


def passphrase(prompt: str, missing: str, new: bool = False) -> str:
    """Return the passphrase. A `new` one must not be empty, and is typed twice."""
    preset = os.environ.get(PASSWORD_VARIABLE)
    if preset or (preset is not None and not new):
        return preset
    try:
        typed: str = click.prompt(
            prompt,
            default=None if new else "",
            show_default=False,
            hide_input=True,
            confirmation_prompt=new,
            err=True,
        )
    except click.Abort:
        click.echo(err=True)
        raise ContentError.at(NOWHERE, missing, needs="passphrase") from None
    return typed
