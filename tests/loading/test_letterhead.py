"""`letterhead` in site.yaml, and files that cannot serve as one."""

import pikepdf
import pytest

from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from tests.support.projects import SITE, write_project
from tests.support.stationery import pdf, picture, svg

OUTSIDE = "holds a script, or refers to another file"
UNSUITABLE = {
    "letter": (pdf((216, 279)), "measures 216 × 279 mm"),
    "landscape": (pdf((297, 210)), "measures 297 × 210 mm"),
    "two pages": (pdf(pages=2), "has 2 pages"),
    "password": (pdf(encryption=pikepdf.Encryption(user="a", owner="b")), "is encrypted"),
    "restricted": (pdf(encryption=pikepdf.Encryption(owner="b")), "is encrypted"),
    "cut pdf": (pdf()[:400], "is damaged"),
    "no page": (pdf(pages=0), "is damaged"),
    "cut png": (picture()[:300], "is damaged"),
    "cut jpeg": (picture("JPEG")[:-200], "is damaged"),
    "banner": (picture(size=(2480, 400)), "proportions 2480 × 400"),
    "cut svg": (svg()[:-3], "is damaged"),
    "square svg": (svg(size='width="10cm" height="100mm"'), "proportions 10 × 10"),
    "no size": (svg(size=""), "proportions 0 × 0"),
    "script": (svg("<script>1</script>"), OUTSIDE),
    "handler": (svg('<g onload="1"/>'), OUTSIDE),
    "linked picture": (svg('<image href="logo.png"/>'), OUTSIDE),
    "linked style": (svg("<style>@import 'fonts.css';</style>"), OUTSIDE),
    "linked paint": (svg('<g fill="url( other.svg#a)"/>'), OUTSIDE),
    "word": (b"PK\x03\x04", "is no PDF, SVG, PNG or JPEG"),
}


def load(folder, setting, **files):
    return load_project(
        write_project(folder, {"site.yaml": f"{SITE}letterhead: {setting}\n", **files})
    )


def problem(folder, setting, **files):
    with pytest.raises(ContentError) as caught:
        load(folder, setting, **files)
    (only,) = caught.value.problems
    assert only.cure
    return str(only)


@pytest.mark.parametrize("kind", UNSUITABLE)
def test_an_unsuitable_file_is_reported_at_its_line(kind, tmp_path):
    data, cause = UNSUITABLE[kind]
    text = problem(tmp_path, "paper", paper=data)
    assert text.startswith("content/site.yaml:3: The letterhead 'paper' ") and cause in text


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("gone.pdf", ":3: There is no file 'gone.pdf'"),
        ("\n  file: paper\n  following: gone.pdf", ":5: There is no file 'gone.pdf'"),
        ("{top: 40}", "lacks 'file'"),
        ("{file: paper, top: -4}", "from 0 to 150"),
        ("{file: paper, following: [a]}", "has a list"),
        ("[paper]", "has a list"),
    ],
)
def test_a_wrong_setting_is_reported(setting, expected, tmp_path):
    assert expected in problem(tmp_path, setting, paper=svg())


def test_one_file_serves_all_pages_unless_the_following_have_their_own(tmp_path):
    inside = "<g fill=\"url('#a')\"/><use href='#a'/><image href='data:,'/>"
    files = {"a": svg(inside, 'width="21cm" height="297mm"'), "b": picture()}
    plain = load(tmp_path, "a", **files).site.letterhead
    assert (plain.first.suffix, plain.following, plain.first.top) == (".svg", plain.first, None)
    assert load(tmp_path, "{file: a, following: none}").site.letterhead.following is None
    both = load(tmp_path, "{file: a, top: 45 mm, left: 25, following: {file: b, top: 9}}")
    letterhead = both.site.letterhead
    assert (letterhead.first.top, letterhead.left, letterhead.following.top) == (45, 25, 9)
    assert {"content/a", "content/b"} <= both.sources.keys()
