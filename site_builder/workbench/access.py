"""The secrets of one run of the workbench."""

import secrets
from dataclasses import dataclass, field
from functools import partial

LOOPBACK = "127.0.0.1"
_secret = partial(secrets.token_urlsafe, 32)


@dataclass(frozen=True, repr=False)
class Access:
    port: int
    token: str = field(default_factory=_secret)  # in the start address
    cookie: str = field(default_factory=_secret)  # what the token is swapped for
    preview_key: str = field(default_factory=_secret)  # opens the preview, and nothing else

    @property
    def origin(self) -> str:
        return f"http://{LOOPBACK}:{self.port}"

    @property
    def start_address(self) -> str:
        return f"{self.origin}/?token={self.token}"

    @property
    def cookie_name(self) -> str:
        """A browser shares its cookies among all ports of a host, so the name holds the port."""
        return f"workbench-{self.port}"

    @property
    def hosts(self) -> set[str]:
        port = "" if self.port == 80 else f":{self.port}"
        return {f"{LOOPBACK}{port}", f"localhost{port}"}


def matches(given: str | None, secret: str) -> bool:
    return secrets.compare_digest((given or "").encode(errors="replace"), secret.encode())
