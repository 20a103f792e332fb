"""The opening of a text with more lines than a run has samples, to tell if the rest is worth reading."""

from pathlib import Path
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.files.choices import NO_CHOICES, Choices
from gti_app.files.disk import read_bytes
from gti_app.files.tables.capacity import READINGS, SAMPLE_LISTS, filled_lines
from gti_app.files.tables.source import Source
from gti_app.files.tables.text import decode_text
from gti_app.model import Progress

_BYTES_JUDGED = 20_000


class Overlong(NamedTuple):
    opening: Source
    lines_in_opening: int
    lines: int

    def refuse(self) -> None:
        """For a file that turns out to have a line for each sample."""
        SAMPLE_LISTS.refuse_lines(self.lines)


def overlong_text(path: Path, progress: Progress, choices: Choices = NO_CHOICES) -> Overlong | None:
    if not path.is_file() or path.stat().st_size > READINGS.size:  # a pipe can be read only once
        return None
    data = read_bytes(path, READINGS.size)
    if (lines := filled_lines(data)) <= SAMPLE_LISTS.lines:
        return None
    end = max(data.rfind(mark, 0, _BYTES_JUDGED) for mark in b"\r\n") + 1
    end += data[end : end + 1] == b"\x00" and end % 2  # the other half of a break in UTF-16
    try:
        text, _ = decode_text(data[:end], choices.encoding)
    except InputError:  # a workbook, or a fault that its reader will name
        return None
    return Overlong(Source(text, [], progress, choices), filled_lines(data[:end]), lines)
