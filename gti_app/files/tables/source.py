"""A text file, a workbook or pasted text, as sheets of cells."""

import gc
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Self

from gti_app._errors import InputError
from gti_app.bench.words import joined
from gti_app.files.choices import (
    NO_CHOICES,
    SEPARATORS,
    Choices,
    OpenChoice,
    ShapeUnknownError,
    column_letters,
)
from gti_app.files.disk import read_bytes
from gti_app.files.tables._containers import sheets_in
from gti_app.files.tables.capacity import READINGS, Capacity
from gti_app.files.tables.rows import Row, Sheet, lines_of, quoted, some_of, split_lines_apart, split_rows
from gti_app.files.tables.text import decode_text
from gti_app.model import Progress

SPACES, UNSPLIT = SEPARATORS["spaces"], SEPARATORS["none"]

_MOST_NAMED = 12
_NOT_PLAIN = re.compile("[^ -~°µ–—\u2018’“”]")  # these are the same in all of Windows' European code pages
# A comma is as likely to be part of a number, so it comes last.
_DELIMITERS = "\t;,"
_CHARACTERS_JUDGED = 200_000
_ROWS_BETWEEN_REPORTS = 2000


@contextmanager
def collector_paused() -> Iterator[None]:
    """A large file makes millions of rows and no cycles. Searching them is slow, and stops the window too."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Source:
    """A hidden sheet is part of it only if the `choices` name it."""

    def __init__(
        self, content: str | list[Sheet], notes: list[str], progress: Progress, choices: Choices = NO_CHOICES
    ) -> None:
        self._content, self._notes, self.progress, self.choices = content, notes, progress, choices
        self.code_page = ""  # where it was assumed
        self._encoded = b""  # kept while another code page may be chosen
        self.all_sheets = [] if isinstance(content, str) else content
        self.sheets = _chosen_sheets(self.all_sheets, choices.sheet)

    @classmethod
    def of_file(
        cls,
        path: Path,
        progress: Progress | None = None,
        capacity: Capacity = READINGS,
        choices: Choices = NO_CHOICES,
    ) -> Self:
        data, progress = read_bytes(path, capacity.size), progress or Progress()
        if found := sheets_in(data, path.suffix, capacity, progress):
            return cls(*found, progress, choices)
        capacity.refuse_text(data)
        text, code_page = decode_text(data, choices.encoding)
        source = cls(unicodedata.normalize("NFC", text), [], progress, choices)
        source.code_page, source._encoded = code_page, data if code_page else b""
        return source

    def with_choices(self, choices: Choices, *notes: str) -> "Source":
        content, code_page = self._content, self.code_page
        if self._encoded and choices.encoding:
            content, code_page = (
                unicodedata.normalize("NFC", decode_text(self._encoded, choices.encoding)[0]),
                "",
            )
        source = Source(content, [*self._notes, *notes], self.progress, choices)
        source.code_page, source._encoded = code_page, self._encoded
        return source

    def pointed_sheet(self) -> Sheet:
        """The cells that the user sees and points at."""
        sheets = next(self.splits(), [])
        if len(sheets) != 1:
            names = [sheet.name for sheet in self.all_sheets]
            raise which_sheet(f"the cells could be those of sheet {some_of([*map(quoted, names)])}.", names)
        return sheets[0]

    def beginnings(self, separator: str | None) -> list[Sheet]:
        """Enough of each sheet to know its shape by."""
        content = self._content[:_CHARACTERS_JUDGED] if isinstance(self._content, str) else self._content
        choices = Choices(sheet=self.choices.sheet, separator=separator)
        return next(Source(content, [], self.progress, choices).splits(), [])

    @property
    def is_text(self) -> bool:
        return isinstance(self._content, str)

    def notes(self, read: Collection[str], names: Iterable[str]) -> list[str]:
        """On the sheets that were `read`. A code page matters only to `names` that are more than ASCII."""
        notes = [*self._notes, *(note for s in self.sheets if s.name in read for note in _hidden_parts(s))]
        if self.code_page and (example := next(filter(_NOT_PLAIN.search, names), None)):
            notes.append(
                f"not UTF-8, so it was read as {self.code_page}; "
                f"if {quoted(example)} is wrong, choose the encoding."
            )
        return notes

    def only(self, sheet: Sheet) -> "Source":
        return Source([sheet._replace(is_hidden=False)], [], self.progress, replace(self.choices, sheet=None))

    @contextmanager
    def minding_hidden_sheets(self, holds: Callable[["Source"], object]) -> Iterator[None]:
        """One that `holds` what is wanted is reported; or offered, if the others give nothing."""
        hidden = [] if self.choices.sheet else [sheet for sheet in self.all_sheets if sheet.is_hidden]
        names = [sheet.name for sheet in hidden if succeeds(holds, self.only(sheet))]
        listed = joined([*map(quoted, names)])
        try:
            yield
        except ShapeUnknownError:
            if names:
                raise which_sheet(f"what can be read is hidden, in {listed}.", names) from None
            raise
        if names:
            self._notes.append(
                f"not read, as the workbook hides {'it' if len(names) == 1 else 'them'}: sheet {listed}."
            )

    def splits(self, *last_resorts: str) -> Iterator[list[Sheet]]:
        """The ways to cut it into cells. A reader takes the first in which it finds its shape."""
        text = self._content
        if not isinstance(text, str):
            if not self.sheets:
                return
            text = _lines_in_one_column(self.sheets)
            if not (text and self.choices.separator):
                yield self.sheets
            if not text or not (self.choices.separator or any(mark in text for mark in _DELIMITERS)):
                return
        if self.choices.separator:
            yield [self.split(SEPARATORS[self.choices.separator], text)]
            return
        lines = text[:_CHARACTERS_JUDGED].splitlines()
        counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS if mark in text}
        likely_first = sorted(counts, key=lambda mark: 2 * counts[mark] < max(counts.values())) or [UNSPLIT]
        damaged = []  # under the wrong delimiter, sound quoting looks broken
        for delimiter in likely_first:
            sheet = self.split(delimiter, text)
            if sheet.damage:
                damaged.append([sheet])
            else:
                yield [sheet]
        yield from damaged
        yield from ([self.split(mark, text)] for mark in last_resorts if mark not in likely_first)

    def lacks(self, expected: str) -> InputError:
        """The error for a file in which no shape was found."""
        if isinstance(self._content, str):
            blank = self._content[: len(self._content) - len(self._content.lstrip())]
            first = Row(blank.count("\n") + 1, self._content.lstrip()[:200].splitlines()[:1])
        else:
            first = next(
                row for sheet in self.sheets or self._content for row in sheet.rows if any(row.cells)
            )
        begins = " ".join(first.filled)[:40]
        return ShapeUnknownError(f"{first.where}: expected {expected}, but it begins with {begins!r}")

    def split(self, delimiter: str, text: str | None = None) -> Sheet:
        text = str(self._content) if text is None else text
        if delimiter == SPACES:
            lines = enumerate(lines_of(text), 1)
            rows = (Row(number, [cell.strip('"') for cell in line.split()]) for number, line in lines)
            return Sheet(self._collected(rows), delimiter=delimiter)
        try:
            return Sheet(self._collected(split_rows(text, delimiter)), delimiter=delimiter)
        except InputError as damage:
            return Sheet(self._collected(split_lines_apart(text, delimiter)), "", delimiter, damage)

    def _collected(self, rows: Iterator[Row]) -> list[Row]:
        collected = []
        for row in rows:
            collected.append(row)
            if not len(collected) % _ROWS_BETWEEN_REPORTS:
                self.progress.report("Reading the file")
        return collected


def succeeds(read: Callable[[Source], object], source: Source) -> bool:
    try:
        return bool(read(source))
    except ShapeUnknownError:
        return False
    except InputError:  # it has the shape, and a fault or an open question
        return True


def which_sheet(question: str, names: Sequence[str]) -> OpenChoice:
    return OpenChoice(question, {name: Choices(sheet=name) for name in names[:_MOST_NAMED]})


def _chosen_sheets(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is None:
        return [sheet for sheet in sheets if not sheet.is_hidden]
    if chosen := [sheet for sheet in sheets if sheet.name.casefold().strip() == name.casefold().strip()]:
        return chosen[:1]
    names = joined([quoted(sheet.name) for sheet in sheets[:_MOST_NAMED] if sheet.name])
    raise InputError(
        f"there is no sheet {quoted(name)}" + (f", only {names}" if names else ": it is no workbook")
    )


def _hidden_parts(sheet: Sheet) -> list[str]:
    """A filter or a tidy mind hid them, so the user may not know that they count."""
    rows = [row for row in sheet.filled_rows if row.line in sheet.hidden_lines] if sheet.hidden_lines else []
    parts = [f"line {row.line} ({quoted(row.filled[0])})" for row in rows]
    width = max(len(row.cells) for row in sheet.rows) if sheet.hidden_columns else 0
    for column in sorted(sheet.hidden_columns.intersection(range(sheet.left, sheet.left + width))):
        if top := next(filter(None, (row.cell(column - sheet.left) for row in sheet.rows)), None):
            parts.append(f"column {column_letters(column)} ({quoted(top)})")
    return (
        [f"hidden in sheet {quoted(sheet.name)}, but read like the rest: {some_of(parts)}."] if parts else []
    )


def _lines_in_one_column(sheets: list[Sheet]) -> str:
    """A spreadsheet that expects another separator puts each line of a CSV file into one cell."""
    if len(sheets) > 1 or any(len(row.cells) > 1 for row in sheets[0].rows):
        return ""
    return "\n".join(row.cell(0) for row in sheets[0].rows)
