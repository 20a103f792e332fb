"""Puts the commands' flags together and parses them."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NoReturn

from gti_app import __version__
from gti_app._errors import InputError
from gti_app.cli.editing import flags as editing_flags
from gti_app.cli.history import flags as history_flags
from gti_app.cli.pipetting import flags as pipetting_flags
from gti_app.cli.planning import flags as planning_flags
from gti_app.cli.readings import flags as readings_flags
from gti_app.cli.simulation import flags as simulation_flags


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="gti",
        usage="gti [RUN.gti]\n       gti COMMAND ...",
        description="Pooled testing with inhibitors. Without a command, opens the window.",
        epilog="For research use only. This is not a certified diagnostic device.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"gti {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="gti", required=True)
    for name, (summary, add_flags) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        add_flags(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")

    if not argv:
        return argparse.Namespace(command="window", run=None)
    if len(argv) == 1 and argv[0] not in _COMMANDS and not argv[0].startswith("-"):
        path = Path(argv[0])
        if path.suffix or path.name != argv[0] or path.is_file():  # else it is a mistyped command
            return argparse.Namespace(command="window", run=path)
    arguments, left_over = parser.parse_known_args(argv)
    if not left_over:
        return arguments
    if argv[0] != "decode":
        return parser.parse_args(argv)
    # Its list of files may follow the flags.
    return commands.choices["decode"].parse_intermixed_args(argv[1:], argparse.Namespace(command="decode"))


def module_of(command: str) -> str:
    """Its `execute` takes the parsed flags."""
    folder = next((folder for folder, commands in _FOLDERS.items() if command in commands), "shell")
    return f"gti_app.cli.{folder}.{command.replace('-', '_')}"


_FOLDERS: dict[str, Mapping[str, tuple[str, Callable[[argparse.ArgumentParser], None]]]] = {
    "planning": planning_flags.COMMANDS,
    "editing": editing_flags.COMMANDS,
    "readings": readings_flags.COMMANDS,
    "pipetting": pipetting_flags.COMMANDS,
    "history": history_flags.COMMANDS,
    "simulation": {
        "simulate": ("plant samples, decode, and count the outcomes", simulation_flags.simulate),
        "compare": ("tests and decoding cost of the schemes, side by side", simulation_flags.compare),
    },
    "shell": {"self-test": ("drive the real window through one whole run", lambda parser: None)},
}
_COMMANDS = {name: command for commands in _FOLDERS.values() for name, command in commands.items()}
