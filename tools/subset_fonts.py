"""Make static/fonts from Source Sans 3: python tools/subset_fonts.py FOLDER

FOLDER is the unpacked npm package `source-sans`. Its licence reserves the name "Source" for
unchanged fonts, so the subsets are called Preisblatt Sans.
"""

import shutil
import sys
from collections import defaultdict
from collections.abc import Hashable, Mapping
from copy import copy
from pathlib import Path

from fontTools import subset
from fontTools.otlLib.builder import buildPairPosClassesSubtable, buildValue
from fontTools.ttLib import TTFont

FAMILY = "Preisblatt Sans"
TARGET = Path(__file__).parent.parent / "static" / "fonts"
STYLES = {"Regular": "Regular", "Semibold": "Semibold", "Italic": "It"}

# Latin with Extended-A, punctuation, sub- and superscripts, and the signs of a price sheet.
WEB_CHARACTERS = (
    "20-7E,A0-17F,218-21B,394,3A3,1E9E,2009,2010-2015,2018-201E,2020-2022,2026,202F,2030,2039,203A,"
    "2070,2074-207B,2080-208B,20AC,2122,2190-2193,2206,2211,2212,2248,2260,2264,2265,2713"
)
# A PDF has no system font to fall back on: all Latin, Greek, Cyrillic, arrows, maths and shapes.
PDF_CHARACTERS = "20-7E,A0-24F,2C6-2DD,370-3FF,400-45F,490,491,1E00-1EFF,2000-27FF"
FEATURES = ["kern", "tnum", "lnum", "pnum"]


def rename(font: TTFont, style: str) -> None:
    names = font["name"]
    postscript = f"{FAMILY.replace(' ', '')}-{style}"
    # Names 1 and 2 know only regular, bold and italic; 16 and 17 hold the true family and style.
    basic = (f"{FAMILY} {style}", "Regular") if style == "Semibold" else (FAMILY, style)
    new = {1: basic[0], 2: basic[1], 3: postscript, 4: f"{FAMILY} {style}", 6: postscript}
    for number, text in (new | {16: FAMILY, 17: style}).items():
        names.removeNames(nameID=number)
        names.setName(text, number, platformID=3, platEncID=1, langID=0x409)


def separate_shared_glyphs(font: TTFont) -> None:
    """Give each character its own glyph, or a PDF's space would be copied as a no-break space."""
    seen = set()
    for code, name in sorted(font.getBestCmap().items()):
        if name in seen:
            twin = f"{name}.{code:04X}"
            font["glyf"][twin] = copy(font["glyf"][name])
            font["hmtx"][twin] = font["hmtx"][name]
            for table in font["cmap"].tables:
                table.cmap[code] = twin
        seen.add(name)
    font.setGlyphOrder(font["glyf"].glyphOrder)


def join_kerning_tables(font: TTFont) -> None:
    """Keep every pair's kerning, but in fewer tables, as Typst searches each for every glyph."""
    (lookup,) = font["GPOS"].table.LookupList.Lookup
    _exceptions, joined, *_others = lookup.SubTable
    rows: dict[str, dict[str, int]] = {}
    for table in (extension.ExtSubTable for extension in lookup.SubTable[1:]):
        assert (table.Format, table.ValueFormat1, table.ValueFormat2) == (2, 4, 0)
        seconds = {name: table.ClassDef2.classDefs.get(name, 0) for name in font.getGlyphOrder()}
        for first in table.Coverage.glyphs:
            records = table.Class1Record[table.ClassDef1.classDefs.get(first, 0)].Class2Record
            row = {name: records[number].Value1.XAdvance for name, number in seconds.items()}
            rows.setdefault(first, row)
    firsts = _classes({name: tuple(row.values()) for name, row in rows.items()})
    columns = {name: tuple(rows[group[0]][name] for group in firsts) for name in seconds}
    pairs = {
        (first, second): (buildValue({"XAdvance": advance}), None)
        for second in _classes(columns)
        for first in firsts
        if (advance := rows[first[0]][second[0]])
    }
    joined.ExtSubTable = buildPairPosClassesSubtable(pairs, font.getReverseGlyphMap())
    del lookup.SubTable[2:]


def _classes(behaviour: Mapping[str, Hashable]) -> list[tuple[str, ...]]:
    """Group the glyphs that behave alike."""
    groups = defaultdict(list)
    for name, values in behaviour.items():
        groups[values].append(name)
    return list(map(tuple, groups.values()))


def write_subset(source: Path, style: str, characters: str, suffix: str) -> None:
    font = TTFont(source, recalcTimestamp=False)
    # Names 0, 13 and 14 are the copyright and the licence.
    options = subset.Options(layout_features=FEATURES, hinting=False, name_IDs=[0, 5, 13, 14])
    options.drop_tables += ["BASE"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=subset.parse_unicodes(characters))
    subsetter.subset(font)
    rename(font, style)
    if suffix == "woff2":
        font.flavor = suffix
    else:
        join_kerning_tables(font)
        separate_shared_glyphs(font)
    font.save(TARGET / f"sans-{style.lower()}.{suffix}")


def main(package: Path) -> None:
    for style, source_style in STYLES.items():
        source = package / "TTF" / f"SourceSans3-{source_style}.ttf"
        write_subset(source, style, PDF_CHARACTERS, "ttf")
        write_subset(source, style, WEB_CHARACTERS, "woff2")
    shutil.copyfile(package / "LICENSE.md", TARGET / "LICENSE.txt")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
