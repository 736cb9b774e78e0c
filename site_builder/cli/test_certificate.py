"""`site-builder test-certificate`: a key for trying out signed releases."""

import os
import shlex
from contextlib import ExitStack
from pathlib import Path

import click

from site_builder.cli.release_key import PASSWORD_VARIABLE
from site_builder.model.problems import NOWHERE, ContentError, Location

# X.509 allows 64 bytes, and the test mark takes some.
_MAX_NAME_BYTES = 56


@click.command()
@click.argument("file", type=click.Path(path_type=Path), default="test-certificate.p12")
@click.option("--name", default="Stadtwerke Musterstadt", show_default=True, help="Who signs.")
def command(file: Path, name: str) -> None:
    """Make a test certificate, to try out signing.

    Writes the key to FILE (test-certificate.p12) and the public certificate beside it as .pem.
    The passphrase is asked for, or taken from SITE_BUILDER_KEY_PASSWORD.
    """
    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.releasing.signing.certificates import is_plain_name
    from site_builder.releasing.signing.trial import make_test_certificate

    if file.suffix.lower() not in (".p12", ".pfx"):
        raise click.BadParameter("It must end in .p12 or .pfx.", param_hint="FILE")
    plain = name.strip() and name.isprintable() and is_plain_name(name)
    if not plain or len(name.encode()) > _MAX_NAME_BYTES:
        raise click.BadParameter(
            "Give a name of up to about 50 plain letters.", param_hint="--name"
        )
    public = file.with_suffix(".pem")
    for path in (file, public):
        if os.path.lexists(path):
            cure = "Delete it, or name another file."
            raise ContentError.at(Location(str(path)), "This file already exists.", cure)
    key, certificate = make_test_certificate(name.strip(), _new_passphrase())
    with ExitStack() as undo:
        _create(file, key, 0o600, undo)
        _create(public, certificate, 0o644, undo)
        undo.pop_all()
    click.echo(
        f"Made a TEST certificate, valid for a year. It proves nothing about who signed.\n"
        f"  {file}  the key: keep it out of git, content/ and static/\n"
        f"  {public}  the public certificate\n\n"
        f"Next:\n"
        f"  site-builder release TARIFF DATE --key {shlex.quote(str(file))}\n"
        f"  site-builder verify FILE.pdf --trust {shlex.quote(str(public))}"
    )


def _new_passphrase() -> str:
    try:
        passphrase: str = os.environ.get(PASSWORD_VARIABLE) or click.prompt(
            "Choose a passphrase for the key", hide_input=True, confirmation_prompt=True, err=True
        )
    except click.Abort:
        cure = f"Type one when asked, or set {PASSWORD_VARIABLE}."
        raise ContentError.at(NOWHERE, "The key needs a passphrase.", cure) from None
    return passphrase


def _create(path: Path, content: bytes, mode: int, undo: ExitStack) -> None:
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        undo.callback(path.unlink)
        file.write(content)
