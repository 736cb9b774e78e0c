"""Only the commands name flags, and they have a hint for everything that a message needs."""

import ast
import re

import click

from site_builder.cli import cli
from site_builder.cli.hints import HINTS, hint
from tests.support import ROOT
from tests.support.language import COMMAND_LINE, FLAG
from tests.support.projects import run
from tests.support.releases import APRIL, HEAT, TARIFF, edit, release, sample_project

PACKAGE = ROOT / "site_builder"
BELOW_CLI = [path for path in PACKAGE.rglob("*.py") if PACKAGE / "cli" not in path.parents]


def nodes(path):
    return ast.walk(ast.parse(path.read_text("utf-8")))


def flags_of(command):
    flags = {flag for parameter in command.params for flag in parameter.opts}
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            flags |= flags_of(command.get_command(context, name))
    return flags


def test_no_string_below_cli_names_a_flag_or_a_command_line():
    # Compared with the real flags, as the names of CSS variables look the same.
    flags = flags_of(cli)
    assert {"--kwh", "--series"} <= flags and len(BELOW_CLI) > 100
    offenders = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in BELOW_CLI
        for node in nodes(path)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        if COMMAND_LINE.search(node.value) or flags & set(FLAG.findall(node.value))
    ]
    assert offenders == []


def test_every_need_has_a_hint():
    needs = {
        value.value
        for path in PACKAGE.rglob("*.py")
        for node in nodes(path)
        if isinstance(node, ast.keyword) and node.arg == "needs"
        for value in (
            [node.value.body, node.value.orelse]
            if isinstance(node.value, ast.IfExp)
            else [node.value]
        )
        if isinstance(value, ast.Constant) and value.value
    }
    assert "series" in needs and needs <= HINTS.keys()


def test_every_hint_names_real_flags():
    assert set(FLAG.findall(" ".join(HINTS.values()))) <= flags_of(cli)


def test_details_are_quoted_and_missing_ones_become_placeholders():
    assert re.search(
        r"explain ['\"]Netz Süd['\"] PRICE --on DATE$", hint("explanation", tariff="Netz Süd")
    )


def test_check_prints_the_commands_that_mend_its_findings(tmp_path):
    sample_project(tmp_path)
    release(tmp_path, APRIL)
    edit(tmp_path, HEAT, "111.0", "115.0")
    edit(tmp_path, HEAT, "  2024-08: 121.0\n", "")
    edit(tmp_path, TARIFF, f"  {APRIL}:", f"  {APRIL}: {{expect: {{AP: {{net: 1.00}}}}}}")
    printed = run(tmp_path, "check", "--today", "2024-10-15").err
    assert f"site-builder release nord {APRIL} --correct REASON" in printed
    assert f"site-builder explain nord AP --on {APRIL}" in printed
    assert "site-builder index import FILE --into heat" in printed
