"""Turns the YAML parser's errors into messages that name the cause and the cure."""

import re

import yaml

from site_builder.model import limits
from site_builder.model.problems import Location, Problem, quoted

_KEY_AND_VALUE = re.compile(r"\s*(?:- )?([^\s:#][^:#]*):\s+(\S.*)")


def explain_syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> Problem:
    lines = text.rstrip("\n").split("\n")
    reason = f"{error.context or ''} {error.problem or ''}"
    found_at = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    began_at = min(error.context_mark.line, len(lines) - 1) if error.context_mark else found_at

    def problem(number: int, message: str, cure: str) -> Problem:
        return Problem(Location(file, number + 1), f"{quoted(lines[number])} {message}", cure)

    line = lines[found_at][:1000]
    pair = _KEY_AND_VALUE.match(line)
    in_quotes = f"Put the text in single quotes: {pair[1]}: {quoted(pair[2])}" if pair else ""
    if re.match(r" *\t", line):
        return problem(found_at, "is indented with a tab.", "Indent with spaces, two a level.")
    if re.match(r"<<<<<<<|=======|>>>>>>>", lines[began_at]):
        return problem(began_at, "is left over from a merge.", "Keep one version of the lines.")
    if line.startswith("```"):
        return problem(found_at, "came along when the text was copied.", "Remove the line.")
    if "nesting depth" in reason:
        message = f"is nested deeper than the limit of {limits.YAML_DEPTH} levels."
        return problem(found_at, message, "Check its brackets.")
    if "quoted scalar" in reason and ("escape" in reason or "hexdecimal" in reason):
        return problem(found_at, "has a backslash in double quotes.", "Use single quotes.")
    if "quoted scalar" in reason:
        return problem(began_at, "opens a quote that is never closed.", "Add the closing quote.")
    if "flow" in reason:
        return problem(
            began_at,
            "opens a '[' or '{' that is not closed properly.",
            "Close it, and put commas between its entries. Inside it, text with a comma, colon, "
            "or bracket of its own needs quotes.",
        )
    if "could not find expected ':'" in reason:
        return problem(began_at, "lacks a colon and a space.", "Write it as 'key: value'.")
    if "mapping values" in reason:
        if pair and re.search(r":(\s|$)", pair[2]):
            return problem(found_at, "has a second colon.", in_quotes)
        above = next((n for n in range(found_at - 1, -1, -1) if lines[n].split("#")[0].strip()), 0)
        if above < found_at and not re.search(r":(\s|$)", lines[above]):
            return problem(above, "lacks a colon and a space.", "Write it as 'key: value'.")
        return problem(
            found_at,
            "is indented further than the line above allows.",
            "Line it up with the keys that it belongs with.",
        )
    if pair and pair[2][0] in "\"'[{%@`*&!|>-?,":
        return problem(found_at, f"has text that starts with {pair[2][0]!r}.", in_quotes)
    if "block" in reason:
        return problem(
            found_at,
            "does not line up with the lines above.",
            "Indent the keys of one level by the same number of spaces.",
        )
    return problem(
        found_at,
        f"is not valid YAML ({error.problem}).",
        "Write 'key: value', and put text with special characters in quotes.",
    )
