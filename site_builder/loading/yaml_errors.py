"""Turns the YAML parser's errors into messages that name the cause and the cure."""

import re

import yaml

from site_builder.language import N_, _
from site_builder.model import limits
from site_builder.model.problems import Location, Problem, quoted

_KEY_AND_VALUE = re.compile(r"\s*(?:- )?([^\s:#][^:#]*):\s+(\S.*)")


def explain_syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> Problem:
    lines = text.rstrip("\n").split("\n")
    reason = f"{error.context or ''} {error.problem or ''}"
    found_at = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    began_at = min(error.context_mark.line, len(lines) - 1) if error.context_mark else found_at

    def problem(number: int, message: str, cure: str, **values: object) -> Problem:
        return Problem(
            Location(file, number + 1), _(message, line=quoted(lines[number]), **values), cure
        )

    line = lines[found_at][:1000]
    pair = _KEY_AND_VALUE.match(line)
    in_quotes = (
        _("Put the text in single quotes: {key}: '{text}'", key=pair[1], text=quoted(pair[2])[1:-1])
        if pair
        else ""
    )
    if re.match(r" *\t", line):
        return problem(
            found_at, N_("{line} is indented with a tab."), _("Indent with spaces, two a level.")
        )
    if re.match(r"<<<<<<<|=======|>>>>>>>", lines[began_at]):
        return problem(
            began_at, N_("{line} is left over from a merge."), _("Keep one version of the lines.")
        )
    if line.startswith("```"):
        return problem(
            found_at, N_("{line} came along when the text was copied."), _("Remove the line.")
        )
    if "nesting depth" in reason:
        message = N_("{line} is nested deeper than the limit of {limit} levels.")
        return problem(found_at, message, _("Check its brackets."), limit=limits.YAML_DEPTH)
    if "quoted scalar" in reason and ("escape" in reason or "hexdecimal" in reason):
        return problem(
            found_at, N_("{line} has a backslash in double quotes."), _("Use single quotes.")
        )
    if "quoted scalar" in reason:
        return problem(
            began_at, N_("{line} opens a quote that is never closed."), _("Add the closing quote.")
        )
    if "flow" in reason:
        return problem(
            began_at,
            N_("{line} opens a '[' or '{{' that is not closed properly."),
            _(
                "Close it, and put commas between its entries. Inside it, text with a comma, "
                "colon, or bracket of its own needs quotes."
            ),
        )
    if "could not find expected ':'" in reason:
        return problem(
            began_at, N_("{line} lacks a colon and a space."), _("Write it as 'key: value'.")
        )
    if "mapping values" in reason:
        if pair and re.search(r":(\s|$)", pair[2]):
            return problem(found_at, N_("{line} has a second colon."), in_quotes)
        above = next((n for n in range(found_at - 1, -1, -1) if lines[n].split("#")[0].strip()), 0)
        if above < found_at and not re.search(r":(\s|$)", lines[above]):
            return problem(
                above, N_("{line} lacks a colon and a space."), _("Write it as 'key: value'.")
            )
        return problem(
            found_at,
            N_("{line} is indented further than the line above allows."),
            _("Line it up with the keys that it belongs with."),
        )
    if pair and pair[2][0] in "\"'[{%@`*&!|>-?,":
        message = N_("{line} has text that starts with {sign}.")
        return problem(found_at, message, in_quotes, sign=repr(pair[2][0]))
    if "block" in reason:
        return problem(
            found_at,
            N_("{line} does not line up with the lines above."),
            _("Indent the keys of one level by the same number of spaces."),
        )
    # The library explains itself only in English.
    message = N_("{line} is not valid YAML ({reason}).")
    return problem(
        found_at,
        message,
        _("Write 'key: value', and put text with special characters in quotes."),
        reason=error.problem,
    )
