"""What the user writes on a run's report, and the lines of its record."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from gti_app._limits import MAX_NAME_LENGTH, MAX_NOTES_LENGTH, refuse_past


@dataclass(frozen=True, kw_only=True)
class Paperwork:
    operator: str = ""
    batch: str = ""
    notes: str = ""

    def __post_init__(self) -> None:
        refuse_past(MAX_NAME_LENGTH, len(self.operator), "characters for the operator")
        refuse_past(MAX_NAME_LENGTH, len(self.batch), "characters for the batch")
        refuse_past(MAX_NOTES_LENGTH, len(self.notes), "characters of notes")


class Change(NamedTuple):
    time: datetime  # with its zone
    text: str
