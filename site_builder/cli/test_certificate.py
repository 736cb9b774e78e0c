"""`site-builder test-certificate`: a key for trying out signed releases."""

from pathlib import Path

import click

from site_builder.cli.hints import shell_word
from site_builder.cli.options import usage_errors
from site_builder.cli.passphrase import passphrase
from site_builder.language import _
from site_builder.services.signing_key import check_test_key, create_test_key


@click.command()
@click.argument("file", type=click.Path(path_type=Path), default="test-certificate.p12")
@click.option("--name", default="Stadtwerke Musterstadt", show_default=True, help="Who signs.")
@usage_errors()
def command(file: Path, name: str) -> None:
    """Make a test certificate, to try out signing.

    Writes the key to FILE (test-certificate.p12) and the public certificate beside it as .pem.
    The passphrase is asked for, or taken from SITE_BUILDER_KEY_PASSWORD.
    """
    check_test_key(file, name)
    secret = passphrase(
        _("Choose a passphrase for the key"), _("The key needs a passphrase."), new=True
    )
    public = create_test_key(file, name, secret)
    click.echo(
        _(
            "Made a TEST certificate, valid for a year. It proves nothing about who signed.\n  "
            "{file}  the key: keep it out of git, content/ and static/\n  {public}  the public "
            "certificate\n\nNext:\n  site-builder release TARIFF DATE --key {key_argument}\n  "
            "site-builder verify FILE.pdf --trust {trust_argument}",
            file=file,
            public=public,
            key_argument=shell_word(str(file)),
            trust_argument=shell_word(str(public)),
        )
    )
