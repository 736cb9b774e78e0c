"""A random edit of a random commented file changes the data as asked, and no other byte."""

import re
from copy import deepcopy
from functools import reduce
from itertools import count
from operator import getitem
from random import Random

import pytest
import yaml

from site_builder.editing.editor import YamlEditor


class RandomFile:
    """Writes random data in random styles, and notes where each entry starts and ends."""

    def __init__(self, random):
        self.random, self.numbers = random, count()
        self.text, self.spans = "", {}
        self.data = {self.word(): self.value(3) for _ in range(random.randint(1, 4))}
        self.block(self.data, (), 0)
        self.text += "# Schluß\n"

    def word(self):
        return f"{self.random.choice(['k', 'Wärme', 'a b'])}{next(self.numbers)}"

    def value(self, depth):
        kind = self.random.choice("sml") if depth else "s"
        if kind == "s":
            return self.word()
        values = [self.value(depth - 1) for _ in range(self.random.randint(0, 3))]
        return values if kind == "l" else {self.word(): value for value in values}

    def line_end(self):
        return self.random.choice(["\n", f"  # c{next(self.numbers)}: [x], y\n"])

    def block(self, data, path, indent, after_dash=False):
        for position, (key, value) in enumerate(entries(data)):
            if position or not after_dash:
                self.text += self.random.choice(["", "", "\n", f"# c{next(self.numbers)}\n"])
                self.text += " " * indent
            start = len(self.text)
            self.text += "-" if isinstance(data, list) else f"{key}:"
            if isinstance(value, str) or not value or self.random.random() < 0.3:
                self.text += " " * self.random.randint(1, 2)
                self.flow(value, (*path, key), indent + 2)
                self.end = len(self.text)
                self.text += self.line_end()
            elif isinstance(data, list):
                self.text += " "
                self.block(value, (*path, key), indent + 2, after_dash=True)
            else:
                self.text += self.line_end()
                step = self.random.choice([0, 2] if isinstance(value, list) else [2, 4])
                self.block(value, (*path, key), indent + step)
            self.spans[*path, key] = start, self.end

    def flow(self, data, path, indent):
        if isinstance(data, str):
            self.text += self.random.choice(["{}", "'{}'", '"{}"']).format(data)
            return
        on_lines = self.random.random() < 0.3
        self.text += "[" if isinstance(data, list) else "{"
        for position, (key, value) in enumerate(entries(data)):
            self.text += "," if position else ""
            self.text += self.line_end() + " " * indent if on_lines else " " * bool(position)
            start = len(self.text)
            self.text += "" if isinstance(data, list) else f"{key}: "
            self.flow(value, (*path, key), indent + 2)
            self.spans[*path, key] = start, len(self.text)
        if on_lines and data:
            self.text += self.random.choice(["", ","]) + self.line_end() + " " * indent
        self.text += "]" if isinstance(data, list) else "}"


def entries(data):
    return enumerate(data) if isinstance(data, list) else data.items()


def significant(text):
    """Drop what an edit may have to adjust next to the entry: commas, spaces and empty brackets."""
    return re.sub(r"[\s,]|\[\]|\{\}", "", text)


@pytest.mark.parametrize("seed", range(10))
def test_an_edit_touches_only_its_entry(seed):
    random = Random(seed)
    for _ in range(100):
        check_one_edit(random, RandomFile(random))


def check_one_edit(random, file):
    assert yaml.load(file.text, yaml.BaseLoader) == file.data
    line_end = random.choice(["\n", "\r\n"])
    encoding = random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])

    def stored(text):
        return text.replace("\n", line_end)

    editor = YamlEditor(stored(file.text).encode(encoding), "a.yaml")
    path = random.choice(list(file.spans))
    expected, value = deepcopy(file.data), file.value(2)
    parent = reduce(getitem, path[:-1], expected)
    keys = [key for key, _ in entries(parent)]
    start, end = file.spans[path]
    first = start  # nothing may change before the line of this offset
    action = random.choice(["set", "add", "remove"])
    if action == "set":
        parent[path[-1]] = value
        editor.set(path, value)
    elif action == "remove":
        del parent[path[-1]]
        editor.remove(path)
        if not parent:  # the key above gets an empty {} or []
            first = file.spans.get(path[:-1], (start,))[0]
        elif path[-1] == keys[-1]:  # the entry before may lose its comma
            first = file.spans[*path[:-1], keys[-2]][1]
    else:
        first = start = end = file.spans[*path[:-1], keys[-1]][1]
        if isinstance(parent, list):
            parent.append(value)
            editor.append(path[:-1], value)
        else:
            parent["new"] = value
            editor.set([*path[:-1], "new"], value)

    result = editor.to_bytes().decode(encoding)
    assert (yaml.load(result, yaml.BaseLoader) or {}) == expected
    assert stored(result.replace("\r\n", "\n")) == result
    line_start, next_line = file.text.rfind("\n", 0, first) + 1, file.text.index("\n", end) + 1
    assert result.startswith(stored(file.text[: line_start if action == "remove" else first]))
    assert significant(result).startswith(significant(file.text[:start])) or not parent
    # After a dash, the next entry moves up into the place of a removed one.
    assert result.endswith(stored(file.text[next_line:].lstrip()))
    # A comment on the last line of a longer entry belongs to what stands on that line.
    after = file.text[next_line if "\n" in file.text[start:end] else end :]
    for comment in re.findall(r"# c\d+.*\n", file.text[:start] + after):
        assert stored(comment) in result
    if action == "add":
        remaining = iter(result)
        assert all(character in remaining for character in stored(file.text))


def varied(file, data):
    """Return a copy in which some entries are dropped, replaced or added, at every depth."""
    random = file.random
    if isinstance(data, str):
        return data
    pairs = [
        (key, file.value(2) if random.random() < 0.2 else varied(file, value))
        for key, value in entries(data)
        if random.random() < 0.7
    ]
    pairs += [(file.word(), file.value(1)) for _ in range(random.choice([0, 0, 1, 2]))]
    return dict(pairs) if isinstance(data, dict) else [value for _, value in pairs]


def test_many_changes_at_once_give_the_new_data_and_none_gives_the_same_bytes():
    random = Random(0)
    for _ in range(500):
        file = RandomFile(random)
        editor = YamlEditor(file.text.encode(), "a.yaml")
        editor.set([], file.data)
        assert editor.to_bytes().decode() == file.text
        editor.set([], expected := varied(file, file.data))
        assert (yaml.load(editor.to_bytes(), yaml.BaseLoader) or {}) == expected
