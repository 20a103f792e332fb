"""Several sample lists as one."""

from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from gti_app._errors import InputError
from gti_app._limits import MAX_NAME_LENGTH, MAX_SAMPLES, refuse_past
from gti_app.bench.run.plates import Column, Layout, Place
from gti_app.files.samples.room import fitting_a_run
from gti_app.files.tables.rows import quoted

Lists = Sequence[tuple[str, Layout]]  # each with its file's name

_RUN = "this run"


def rack_after_rack(files: Lists, kept: Layout | None = None) -> Layout:
    """The files' samples, after those that are `kept` from the run."""
    lists = files if kept is None else [(_RUN, kept), *files]
    if len(lists) == 1:
        return lists[0][1]
    refuse_past(MAX_SAMPLES, sum(len(layout) for _, layout in lists), "samples")
    names: dict[str, str] = {}
    plates: dict[str, str] = {}
    places: list[Place] = []
    for file, layout in lists:
        places += [place.shifted(len(plates)) for place in layout.places]
        for plate in layout.plates:
            name = plate if layout is kept else _rack_name(plate, file, layout, plates)
            _enter("rack", [name], file, plates)
        _enter("sample", layout.names, file, names)
    carried = [dict(layout.columns) for _, layout in lists]
    columns = (
        Column(
            title,
            tuple(
                cell
                for own, (_, layout) in zip(carried, lists, strict=True)
                for cell in own.get(title, [""] * len(layout))
            ),
        )
        for title in dict.fromkeys(title for own in carried for title in own)
    )
    notes = tuple(note for _, layout in lists for note in layout.notes)
    least = max(layout.shape for _, layout in lists)
    joined = Layout.at(list(names), places, list(plates), least)
    return fitting_a_run(replace(joined, columns=tuple(columns), notes=notes))


def _rack_name(plate: str, file: str, layout: Layout, taken: Container[str]) -> str:
    """One that has only a number is named after its file. A scanner may give every file the same name."""
    if not (plate.isdecimal() and len(plate) < 3):
        return plate
    stem = Path(file).stem[: MAX_NAME_LENGTH // 2]
    name = f"{stem} {plate}" if len(layout.plates) > 1 else stem
    return next(each for each in chain([name], (f"{name} ({at})" for at in count(2))) if each not in taken)


def _enter(kind: str, names: Sequence[str], file: str, files: dict[str, str]) -> None:
    if twice := next((name for name in names if name in files), None):
        raise InputError(f"{kind} {quoted(twice)} is in both {files[twice]} and {file}")
    files |= dict.fromkeys(names, file)
