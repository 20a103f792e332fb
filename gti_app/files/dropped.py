"""Tells what a dropped file may be, by trying to read it."""

from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Export
from gti_app.bench.run.plates import Layout
from gti_app.bench.run.stage import Stage
from gti_app.files.choices import OpenChoice, ShapeUnknownError
from gti_app.files.designs.reader import opens_like_a_matrix, opens_like_pairs, read_design
from gti_app.files.disk import naming
from gti_app.files.readings.instruments import find_values
from gti_app.files.readings.outcome import Entered, read_outcome
from gti_app.files.samples.reader import read_samples, samples_in
from gti_app.files.tables.cells import is_value
from gti_app.files.tables.headers import Role, mentions_signal, role_of
from gti_app.files.tables.memory import Memory, was_recalled
from gti_app.files.tables.overlong import Overlong, overlong_text
from gti_app.files.tables.source import succeeds
from gti_app.model import Bounds, Progress

_SHARE_OF_NAMES = 0.9  # of a sample list's lines
_SHORTEST_BARCODE = 7  # a reader's counts rarely all have so many digits


class Content(Enum):
    RESULTS = "Results"
    DESIGN = "A design"
    SAMPLES = "A sample list"


def possible_contents(path: Path, stage: Stage, progress: Progress, folder: Path) -> list[Content]:
    """Raises with every reader's complaint if none can read it. Remembered shapes are in the `folder`."""
    with naming(path):
        overlong = overlong_text(path, progress)
        if overlong and _has_a_line_for_each_sample(overlong, stage, folder):
            overlong.refuse()
    shape = stage.pools.shape
    readers: dict[Content, Callable[[], object]] = {
        Content.RESULTS: lambda: read_outcome(
            path, stage, progress=progress, memory=Memory(folder, "readings")
        ),
        Content.DESIGN: lambda: read_design(path, Bounds(0), shape, progress),
        Content.SAMPLES: lambda: read_samples(path, shape, progress, memory=Memory(folder, "samples"))[0],
    }
    possible: dict[Content, object] = {}
    complaints: dict[str, Content] = {}
    for content, read in readers.items():
        try:
            possible[content] = found = read()
        except OpenChoice:
            possible[content] = found = None
        except InputError as error:
            complaints.setdefault(str(error), content)
            continue
        if isinstance(found, Export | Entered | Layout) and was_recalled(found.notes):
            return [content]
        if isinstance(found, Export) and any(channel.is_ct for channel in found.channels):
            return [content]  # a cycler's export names its samples and wells too
    if possible:
        return _likeliest(possible)
    if len(complaints) == 1:
        raise InputError(next(iter(complaints)))
    raise InputError(
        ".\n".join(f"As {content.value.lower()}: {text}" for text, content in complaints.items())
    )


def _has_a_line_for_each_sample(text: Overlong, stage: Stage, folder: Path) -> bool:
    """Readings, and a design's pairs, may rightly be this long, and their readers take their time."""
    opening, samples = text.opening, None
    with suppress(InputError):
        samples = samples_in(opening, "", stage.pools.shape)[0]
    if samples is None or len(samples) < _SHARE_OF_NAMES * text.lines_in_opening:
        if opens_like_pairs(opening) or not succeeds(opens_like_a_matrix, opening):
            return False
    elif not (samples.fixed or samples.columns):
        return True  # even as readings, one bare column would be more than a run has wells
    elif any(role_of(column.title) is Role.POOL for column in samples.columns):
        return succeeds(opens_like_a_matrix, opening) and not opens_like_pairs(opening)
    try:
        found = find_values(Memory(folder, "readings").applied_to(opening))[1].blocks
    except InputError as error:
        return isinstance(error, ShapeUnknownError)
    # Numbers in wells may be barcodes, or a matrix's 0 and 1.
    are_readings = any(block.is_ct or mentions_signal(block.name) for block in found)
    return not (are_readings or (samples is not None and samples.columns))


def _likeliest(possible: dict[Content, object]) -> list[Content]:
    """Numbers in wells are a rack's barcodes if they are long and alike, and else readings."""
    samples, outcome = possible.get(Content.SAMPLES), possible.get(Content.RESULTS)
    if not isinstance(samples, Layout) or Content.RESULTS not in possible:
        return list(possible)
    names = samples.names
    are_barcodes = all(name.isdecimal() and len(name) == len(names[0]) >= _SHORTEST_BARCODE for name in names)
    if are_barcodes and not (isinstance(outcome, Export) and any(map(mentions_signal, outcome.names))):
        return [Content.SAMPLES]
    if samples.fixed and 2 * sum(map(is_value, names)) > len(names) and not all(map(str.isdecimal, names)):
        return [Content.RESULTS]
    return list(possible)
