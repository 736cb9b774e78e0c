"""Which names are clutter, and which ones Windows cannot store."""

import pytest

from site_builder.model.file_names import is_clutter, is_ignored, works_on_windows

CLUTTER = """Thumbs.db img/THUMBS.DB ehthumbs_vista.db Desktop.INI .DS_Store ._logo.png ~$a.xlsx
~WRL0001.tmp .~lock.gas.csv# #nord.yaml# .#nord.yaml nord.yaml~ nord.yaml.Bak a.css.orig .a.md.swp
__MACOSX/logo.png @eaDir/logo.png/x.jpg $RECYCLE.BIN/a logo.png:Zone.Identifier"""


@pytest.mark.parametrize("path", CLUTTER.split())
def test_clutter(path):
    assert is_clutter(path) and is_ignored(path)


@pytest.mark.parametrize(
    "path", ["thumbs/db.png", "desktop.css", "logo@2x.png", "@font/a.woff2", "bak", "tmp/a.pdf"]
)
def test_similar_names_are_content(path):
    assert not is_ignored(path)


@pytest.mark.parametrize("path", [".htaccess", "a/.git/HEAD"])
def test_hidden_files_are_ignored_but_belong_to_the_user(path):
    assert is_ignored(path) and not is_clutter(path)


def test_names_on_windows():
    refused = [
        "con",
        "AUX/index.html",
        "a/Nul.yaml",
        "com1.tar.gz",
        "lpt9 .txt",
        "a:b",
        "a?",
        "a./b",
    ]
    allowed = ["conrad/index.html", "com10", "null.yaml", "a.con", "aux-2025.pdf", "a b/.c"]
    assert [path for path in refused + allowed if works_on_windows(path)] == allowed
