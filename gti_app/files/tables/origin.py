"""A file or pasted text, which the window may read several times, under other choices."""

from pathlib import Path
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.files.choices import Choices
from gti_app.files.tables.capacity import READINGS, SAMPLE_LISTS
from gti_app.files.tables.memory import Kind
from gti_app.files.tables.source import Source
from gti_app.model import Progress

PASTED = "Pasted text"


class Origin(NamedTuple):
    content: Path | str
    kind: Kind

    @property
    def name(self) -> str:
        return self.content.name if isinstance(self.content, Path) else PASTED

    def open(self, choices: Choices, progress: Progress) -> Source:
        capacity = READINGS if self.kind == "readings" else SAMPLE_LISTS
        if isinstance(self.content, Path):
            return Source.of_file(self.content, progress, capacity, choices)
        if len(self.content) > capacity.size:
            raise InputError(f"larger than the limit of {capacity.size // 10**6} MB")
        capacity.refuse_text(self.content.encode(errors="replace"))
        return Source(self.content, [], progress, choices)
