"""Reads users' tables as the flags of `table_flags` say."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.run.plates import Layout, Shape
from gti_app.files.choices import NO_CHOICES, Choices, ShapeUnknownError
from gti_app.files.disk import naming, users_folder
from gti_app.files.samples.reader import read_samples
from gti_app.files.tables.memory import Kind, Memory
from gti_app.files.tables.source import Source

_TO_POINT = {"readings": "--wells-at and --values-at", "samples": "--names-at and --places-at"}


def choices_of(arguments: Namespace) -> Choices:
    return Choices(
        **{field: value for field in vars(NO_CHOICES) if (value := getattr(arguments, field, None))}
    )


def samples_in_file(path: Path, plate: Shape, arguments: Namespace) -> tuple[Layout, list[str]]:
    with remembering(path, arguments, "samples") as memory:
        return read_samples(path, plate, None, choices_of(arguments), memory)


@contextmanager
def remembering(path: Path, arguments: Namespace, kind: Kind) -> Iterator[Memory]:
    """Around the reading of a file. Only choices under which it could be read are remembered."""
    memory, choices = Memory(users_folder(), kind), choices_of(arguments)

    def source() -> Source:
        with naming(path):
            return Source.of_file(path, choices=choices)

    if arguments.remember and not choices.is_worth_remembering:
        raise InputError(f"--remember needs something to remember, such as {_TO_POINT[kind]}")
    if arguments.forget:
        memory.forget(source())
    try:
        yield memory
    except ShapeUnknownError as error:
        way_out = f"see it with 'gti read --cells', and point with {_TO_POINT[kind]}, or --grid-at"
        raise InputError(f"{error}; {way_out}") from None
    if arguments.remember:
        memory.remember(source())
