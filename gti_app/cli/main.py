"""Parses the command line, runs one command, and turns its failures into exit codes."""

import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from gti_app._errors import InputError
from gti_app.cli._arguments import module_of, parse_arguments
from gti_app.cli._streams import flush_or_discard, is_closed_pipe, prepare_streams
from gti_app.files.runs.as_read import noting_reads
from gti_app.files.windows_paths import reachable

_GARBLED = re.compile("[\ud800-\udfff]")  # how Python hands over bytes that are no text


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    argv = sys.argv[1:] if argv is None else argv
    try:
        return _execute(argv)
    except InputError as error:
        return _refuse(str(error))
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        return _refuse("this takes more memory than the computer has free")
    except UnicodeEncodeError as error:  # such bytes may name a file, but no run or report can hold them
        if not (garbled := next(filter(_GARBLED.search, argv), None)):
            raise
        return _refuse(f"{garbled!a} is not valid {error.encoding}; rename the file, or type it again")
    except OSError as error:
        is_unwanted = is_closed_pipe(error)  # the reader, such as `head`, has seen enough
        flush_or_discard(sys.stdout)
        return (
            0
            if is_unwanted
            else _refuse(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
        )


def _refuse(message: str) -> int:
    with suppress(OSError):
        print(f"gti: {message}", file=sys.stderr)
    flush_or_discard(sys.stderr)
    return 2


def _execute(argv: Sequence[str]) -> int:
    try:
        arguments = parse_arguments(argv)
        for name, value in vars(arguments).items():
            setattr(arguments, name, _with_reachable_paths(value))
        # Each command loads only what it needs.
        command = import_module(module_of(arguments.command))
        with noting_reads():
            code: int = command.execute(arguments) or 0
    except SystemExit:  # after --help
        sys.stdout.flush()
        raise
    sys.stdout.flush()
    return code


def _with_reachable_paths(value: object) -> object:
    if isinstance(value, list):
        return list(map(_with_reachable_paths, value))
    return reachable(value) if isinstance(value, Path) else value
