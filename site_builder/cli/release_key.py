"""The options of `release` that say how to sign."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.model.problems import NOWHERE, ContentError

if TYPE_CHECKING:
    from site_builder.releasing.signing import Signer

PASSWORD_VARIABLE = "SITE_BUILDER_KEY_PASSWORD"


@dataclass(frozen=True)
class KeyChoice:
    key: Path | None
    pkcs11_module: Path | None
    token: str | None
    key_label: str | None
    unsigned: bool
    timestamp_url: str | None

    def __post_init__(self) -> None:
        on_token = self.pkcs11_module or self.token or self.key_label
        if [bool(self.key), bool(on_token), self.unsigned].count(True) != 1:
            raise click.UsageError(
                "Say how to sign, in one of three ways: --key FILE.p12, --pkcs11-module PATH with "
                "--token LABEL, or --unsigned. 'site-builder test-certificate' makes a key to try."
            )
        if on_token and not (self.pkcs11_module and self.token):
            raise click.UsageError("A token needs both --pkcs11-module PATH and --token LABEL.")
        if self.unsigned and self.timestamp_url is not None:
            raise click.UsageError("--timestamp-url dates a signature, and --unsigned makes none.")

    def open(self) -> "Signer":
        # Imported late, so that --help and a usage error need not wait for it.
        from site_builder.releasing.signing import load_pkcs12, open_token
        from site_builder.releasing.signing.certificates import read_file

        if self.key:
            read_file(self.key)  # a misspelt name, before the passphrase is asked for
            return load_pkcs12(self.key, _secret("passphrase of the key"))
        assert self.pkcs11_module and self.token
        return open_token(
            self.pkcs11_module, self.token, _secret("PIN of the token"), self.key_label
        )


def _secret(what: str) -> str:
    if PASSWORD_VARIABLE in os.environ:
        return os.environ[PASSWORD_VARIABLE]
    try:
        secret: str = click.prompt(
            f"Enter the {what}", default="", show_default=False, hide_input=True, err=True
        )
    except click.Abort:
        cure = f"Type it when asked, or set {PASSWORD_VARIABLE}."
        raise ContentError.at(
            NOWHERE, f"\nThe {what} is needed. Nothing was stored.", cure
        ) from None
    return secret
