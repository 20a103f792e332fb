"""Tries each form of design in turn."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.bases.changes import imported_run
from gti_app.bench.run.plates import Shape
from gti_app.bench.run.run import Run
from gti_app.files.choices import NO_CHOICES, Choices, OpenChoice
from gti_app.files.designs._listings import may_be_pairs, read_lines, read_pairs
from gti_app.files.designs._matrices import find_matrix, read_matrix
from gti_app.files.designs.orientation import Hints, ReadPools
from gti_app.files.designs.pooling import SPIKE, Pooling
from gti_app.files.disk import naming
from gti_app.files.tables.capacity import DESIGNS
from gti_app.files.tables.overlong import overlong_text
from gti_app.files.tables.rows import Sheet, quoted, some_of
from gti_app.files.tables.source import SPACES, Source, which_sheet
from gti_app.model import Bounds, Design, Progress

_Reader = Callable[[Sheet, Hints, Progress], Pooling | None]


def read_design(
    path: Path,
    bounds: Bounds,
    plate: Shape,
    progress: Progress,
    choices: Choices = NO_CHOICES,
    read_pools: Callable[[], ReadPools] = ReadPools,
) -> tuple[Run, list[str]]:
    """A new run with this design, and notes on how the file was read."""
    with naming(path):
        overlong = overlong_text(path, progress, Choices(encoding=choices.encoding))
        if overlong and not opens_like_pairs(overlong.opening):
            overlong.refuse()
        source = Source.of_file(
            path, progress, DESIGNS, Choices(sheet=choices.design_sheet, encoding=choices.encoding)
        )
        hints = Hints(choices, read_pools)
        try:
            with source.minding_hidden_sheets(lambda hidden: _find_pooling(hidden, hints)):
                sheet, pooling = _find_pooling(source, hints)
        except OpenChoice as choice:  # beside results, `sheet` is theirs
            answers = {
                text: replace(each, sheet=None, design_sheet=each.sheet)
                for text, each in choice.answers.items()
            }
            raise OpenChoice(choice.question, answers) from None
        pooling.refuse_past_limits()
        pools_by_sample = dict(pooling.pools_by_sample)
        spiked = pools_by_sample.pop(SPIKE, [])
        if not pools_by_sample:
            raise InputError("there are no samples, only the spike")
        design = Design(list(pools_by_sample.values()), len(pooling.pool_names), spiked=spiked)
    run = imported_run(design, list(pools_by_sample), pooling.pool_names, bounds, plate)
    notes = source.notes({sheet}, [*pools_by_sample, *pooling.pool_names])
    return run, [f"{path}: {note}" for note in (*notes, *pooling.notes)]


def opens_like_pairs(opening: Source) -> bool:
    return any(may_be_pairs(sheet) for sheets in opening.splits(SPACES) for sheet in sheets)


def opens_like_a_matrix(opening: Source) -> bool:
    return any(find_matrix(sheet) for sheets in opening.splits(SPACES) for sheet in sheets)


def _find_pooling(source: Source, hints: Hints) -> tuple[str, Pooling]:
    """With the name of its sheet."""
    for reader, sheets in _attempts(source):
        for at, sheet in enumerate(sheets):
            if pooling := reader(sheet, hints, source.progress):
                rivals = [other.name for other in sheets[at + 1 :] if _differs(pooling, reader, other, hints)]
                if rivals:
                    names = [sheet.name, *rivals]
                    raise which_sheet(f"sheets {some_of([*map(quoted, names)])} each hold a design.", names)
                return sheet.name, pooling
    raise source.lacks("a matrix of 0 and 1, pairs of sample and pool, or a line of pools for each sample")


def _differs(pooling: Pooling, reader: _Reader, sheet: Sheet, hints: Hints) -> bool:
    """Some tools write the same design twice, by sample and by pool."""
    try:
        other = reader(sheet, hints, Progress())
    except InputError:
        return False
    return other is not None and other.pairs != pooling.pairs


def _attempts(source: Source) -> Iterator[tuple[_Reader, list[Sheet]]]:
    """Lines come after every separator was tried: cut at the wrong one, `a,1;2;3` still looks like a line."""
    waiting: list[list[Sheet]] = []
    for sheets in source.splits(SPACES):
        if sheets[0].delimiter == SPACES:
            yield from ((read_lines, earlier) for earlier in waiting)
            waiting = []
        yield from ((reader, sheets) for reader in (read_pairs, read_matrix))
        waiting.append(sheets)
    yield from ((read_lines, sheets) for sheets in waiting)
