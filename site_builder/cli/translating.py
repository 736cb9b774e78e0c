"""Translates the help of the commands, and click's own words, into the current language."""

import copy
import inspect
import re
from importlib import import_module
from typing import TypeVar

import click

from site_builder.language import N_, Nn_, translate, translations

AnyCommand = TypeVar("AnyCommand", bound=click.Command)

_CLICK_MODULES = ("core", "decorators", "exceptions", "formatting", "parser", "termui", "types")
# What click says to the users of our commands, spelled exactly as click spells it.
CLICK_WORDS = (
    N_("Usage:"),
    N_("Options"),
    N_("Commands"),
    N_("required"),
    N_("default: {default}"),
    N_("Show this message and exit."),
    N_("Show the version and exit."),
    N_("Try '{command} {option}' for help."),
    N_("Aborted!"),
    N_("Error: {message}"),
    N_("Missing command."),
    N_("Missing argument"),
    N_("Missing option"),
    N_("No such command {name!r}."),
    N_("No such option {name!r}."),
    N_("Option {name!r} does not take a value."),
    N_("Invalid value: {message}"),
    N_("Invalid value for {param_hint}: {message}"),
    N_("{value!r} is not a valid {number_type}."),
    N_("{value} is not in the range {range}."),
    N_("{name} {filename!r} is a file."),
    N_("{name} {filename!r} is not readable."),
    N_("Repeat for confirmation"),
    N_("Error: The two entered values do not match."),
    Nn_("Did you mean {possibility}?", "(Did you mean one of: {possibilities}?)"),
    Nn_("Got unexpected extra argument ({args})", "Got unexpected extra arguments ({args})"),
    Nn_("Option {name!r} requires an argument.", "Option {name!r} requires {nargs} arguments."),
    Nn_("{value!r} is not {choice}.", "{value!r} is not one of {choices}."),
)
# The words that stand for a value in the help. Any other, such as URL, stays as it is.
_METAVARS = (
    N_("OPTIONS"),
    N_("COMMAND"),
    N_("ARGS"),
    N_("DIR"),
    N_("FILE"),
    N_("PATH"),
    N_("DATE"),
    N_("NUMBER"),
    N_("INTEGER RANGE"),
    N_("SECONDS"),
    N_("TARIFF"),
    N_("PRICE"),
    N_("VARIANT"),
    N_("LABEL"),
    N_("CODE_OR_LABEL"),
    N_("REASON"),
    N_("FACTOR"),
    N_("ID"),
)
_METAVAR = re.compile(rf"\b(?:{'|'.join(_METAVARS)})\b")


def translate_click() -> None:
    """Give click our catalogue. Otherwise it asks the process-wide one, which has one language."""
    for name in _CLICK_MODULES:
        vars(import_module(f"click.{name}")).update(_=translate, ngettext=_plural)


def _plural(singular: str, plural: str, count: int) -> str:
    return translations().ngettext(singular, plural, count)


def translated(command: AnyCommand) -> AnyCommand:
    """Return a copy of the command, and of its subcommands, with the help translated."""
    command = copy.copy(command)
    command.help = command.help and translate(inspect.cleandoc(command.help))
    command.options_metavar = translated_metavar(command.options_metavar or "")
    context = click.Context(command)
    command.params = [copy.copy(parameter) for parameter in command.params]
    for parameter in command.params:
        parameter.metavar = translated_metavar(parameter.make_metavar(context))
        if isinstance(parameter, click.Option) and parameter.help:
            parameter.help = translate(parameter.help)
    if isinstance(command, click.Group):
        command.subcommand_metavar = translated_metavar(command.subcommand_metavar)
        command.commands = {name: translated(inner) for name, inner in command.commands.items()}
    return command


def translated_metavar(text: str) -> str:
    return _METAVAR.sub(lambda word: translate(word[0]), text)
