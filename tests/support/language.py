"""Finds flags, command lines and English words in a text."""

import re

from site_builder.cli import COMMANDS

COMMAND_LINE = re.compile(
    rf"site-builder (?:{'|'.join(COMMANDS)})\b|['`„]index (?:import|fetch|show|status)\b"
)
FLAG = re.compile(r"(?<![\w-])--[a-z][\w-]*")

# Frequent in our messages, and no word of German.
_ENGLISH = re.compile(
    r"(?<![\w./-])(?:the|is|are|has|have|not|no|of|to|and|or|with|for|this|that|its|be|but|"
    r"cannot|write|add|use|such|as|at|by|on|from|one|each|than|file|line|price|prices|sheet|value|"
    r"values|error|warning|usage|options|missing|default|required|invalid|show|net|gross|new)"
    r"(?![\w/-]|\.\w)",
    re.IGNORECASE,
)
# Keys and the user's own text stand in quotes or brackets, and commands are typed as they are.
_AS_TYPED = re.compile(rf"„[^“]*“|'[^'\n]*'|\{{[^}}]*\}}|{COMMAND_LINE.pattern}(?: show)?")


def english_in(text):
    return _ENGLISH.findall(_AS_TYPED.sub("", text))
