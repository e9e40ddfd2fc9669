"""Lays out each command's `--help`: plain names for values, options in groups, and examples at the end.

A command's examples are the lines after "Examples:" in its docstring. To group its options, register it with
`cls=grouped({"Reports": "--json --html", ...})`.
"""

import inspect
from collections.abc import Mapping
from typing import Any, ClassVar

import typer
from typer.core import TyperCommand, TyperGroup

EXAMPLES_HEADING = "Examples:"
OTHER_OPTIONS = "Other options"


class _WithExamples:
    """Moves the examples from the docstring to the end of the help, where they are printed unwrapped."""

    def __init__(self, *args: Any, help: str | None = None, **settings: Any) -> None:
        description, _, examples = inspect.cleandoc(help or "").partition(EXAMPLES_HEADING)
        self.examples = inspect.cleandoc(examples).splitlines()
        settings["help"] = description.strip()
        super().__init__(*args, **settings)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        if self.examples:
            with formatter.section(EXAMPLES_HEADING.removesuffix(":")):
                formatter.write("".join(f"  {line}\n" for line in self.examples))


class Group(_WithExamples, TyperGroup):
    """A command that has subcommands."""


class Command(_WithExamples, TyperCommand):
    groups: ClassVar[Mapping[str, str]] = {}
    """Each heading, with the names of its options separated by spaces."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [param for param in self.params if param.param_type_name == "argument"]
        return ["[OPTIONS]", *map(_usage, arguments)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        params = [param for param in self.get_params(ctx) if not getattr(param, "hidden", False)]
        options = {param.opts[0]: param for param in params if param.param_type_name == "option"}
        sections = {"Arguments": [param for param in params if param.param_type_name == "argument"]}
        for heading, names in self.groups.items():
            sections[heading] = [options.pop(name) for name in names.split()]
        sections[OTHER_OPTIONS if self.groups else "Options"] = list(options.values())
        for heading, members in sections.items():
            if members:
                with formatter.section(heading):
                    formatter.write_dl([(_name(param), _description(param)) for param in members])


def grouped(groups: Mapping[str, str]) -> type[Command]:
    """Returns a command class that lists options under these headings, and the rest under "Other options"."""
    return type("GroupedCommand", (Command,), {"groups": groups})


def use_plain_help(app: typer.Typer) -> None:
    """Gives this layout to every command of `app` that has not chosen one."""
    for command in app.registered_commands:
        if command.cls in (None, TyperCommand):
            command.cls = Command
    for group in app.registered_groups:
        if group.typer_instance:
            use_plain_help(group.typer_instance)


def _name(param: Any) -> str:
    if param.param_type_name == "argument":
        return str(param.metavar or param.name.upper())
    flags = " / ".join([*param.opts, *param.secondary_opts])
    return flags if param.is_flag else f"{flags} {param.metavar or param.name.upper()}"


def _usage(argument: Any) -> str:
    name = _name(argument) if argument.required else f"[{_name(argument)}]"
    return name if argument.nargs == 1 else f"{name}..."


def _description(param: Any) -> str:
    sentences = [param.help or ""]
    if param.param_type_name == "option" and param.required:
        sentences.append("Required.")
    if isinstance(param.default, str | int | float) and param.default and "efault" not in sentences[0]:
        sentences.append(f"Default: {getattr(param.default, 'value', param.default)}.")
    if param.envvar:
        sentences.append(f"Or set {param.envvar}.")
    return " ".join(sentences).strip()
