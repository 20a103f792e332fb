"""Excel workbooks, measured before they are opened."""

import io
import os
import re
import struct
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import date, time, timedelta
from decimal import Decimal
from pathlib import Path
from threading import Lock

from gti_app._errors import InputError
from gti_app._limits import MAX_WORKBOOK_CELLS
from gti_app.files.choices import column_number
from gti_app.files.tables._archive import Archive, damaged
from gti_app.files.tables._xls_details import xls_details
from gti_app.files.tables._xlsx_details import may_have_details, xlsx_details
from gti_app.files.tables.capacity import Capacity
from gti_app.files.tables.rows import DateCell, Details, Row, Sheet
from gti_app.model import Progress

XLS = b"\xd0\xcf\x11\xe0"

_FILLED_CELL = re.compile(rb"""c\s(?:[^<>]{0,200}\s)?r=["']([A-Z]{1,3})([0-9]{1,9})["'][^<>/]{0,200}>""")
# Short of column AA and row 500,000, a sheet is within the limit without being measured.
_FAR_CELL = re.compile(rb"""r=["'][A-Z](?:[A-Z]|[5-9][0-9]{5}|[0-9]{7})""")
_OVERLAP = 500
_STANDARD_ERROR = 2
_ONE_AT_A_TIME = Lock()  # or else two threads could restore each other's silence


def read_xlsx(data: bytes, archive: Archive, capacity: Capacity, progress: Progress) -> list[Sheet]:
    if len(set(archive.names)) < len(archive.names):  # only one of the two would be measured
        raise InputError("the workbook is damaged: two of its parts have the same name")
    details = xlsx_details(archive, [name for name in archive.names if _measure(archive, name, capacity)])
    return _filled(
        [details.get(sheet.name, Details()).applied_to(sheet) for sheet in _sheets(data, progress)]
    )


def read_xls(data: bytes, progress: Progress) -> tuple[list[Sheet], list[str]]:
    with _ONE_AT_A_TIME, _without_standard_error():
        sheets = _sheets(data, progress)
    try:
        details = xls_details(data)
    except (OSError, IndexError, ValueError, struct.error):
        details = []
    if len(details) != len(sheets):
        return _filled(sheets), ["in this old workbook, cells such as #REF! cannot be told from empty ones."]
    return _filled(list(map(Details.applied_to, details, sheets))), []


@contextmanager
def _without_standard_error() -> Iterator[None]:
    """Rust prints a panic there, before Python hears of it."""
    with ExitStack() as stack:
        with suppress(OSError):  # a window on Windows has none
            kept = os.dup(_STANDARD_ERROR)
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, _STANDARD_ERROR)
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield


def _sheets(data: bytes, progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

    sheets, cells = [], 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in workbook.sheets_metadata:
            name, rows, left = about.name, [], 0
            sheet = workbook.get_sheet_by_name(name)
            if sheet.end is not None:
                cells += (sheet.end[0] + 1) * sheet.width
                _refuse_too_many(cells)
                for line, values in enumerate(sheet.iter_rows(), 1):
                    progress.report("Reading the workbook")
                    rows.append(Row(line, list(map(_text, values)), name))
                left = sheet.end[1] + 1 - len(rows[-1].cells)
            sheets.append(Sheet(rows, name, left=left, is_hidden=about.visible != SheetVisibleEnum.Visible))
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    except CalamineError as error:
        raise damaged("workbook", error) from None
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # the reader's Rust core gave up; it exports no class
            raise
        raise damaged("workbook", error) from None
    return sheets


def _filled(sheets: list[Sheet]) -> list[Sheet]:
    filled = [sheet for sheet in sheets if any(any(row.cells) for row in sheet.rows)]
    if not filled:
        raise InputError("the workbook is empty")
    return filled


def _measure(archive: Archive, name: str, capacity: Capacity) -> bool:
    """A sheet takes memory for every cell up to its farthest. Returns whether the member may have details."""
    reaches_far = has_details = False
    for chunk in _overlapping(_counted(archive.chunks(name), capacity)):
        reaches_far = reaches_far or bool(_FAR_CELL.search(chunk))
        has_details = has_details or may_have_details(chunk)
    rows = columns = 0
    for chunk in _overlapping(archive.chunks(name)) if reaches_far else ():
        if found := _FILLED_CELL.findall(chunk):
            letters, digits = map(set, zip(*found, strict=True))
            rows = max(rows, *map(int, digits))
            columns = max(columns, *(column_number(each.decode()) for each in letters))
            _refuse_too_many(rows * columns)
    return has_details


def _counted(chunks: Iterator[bytes], capacity: Capacity) -> Iterator[bytes]:
    lines = 0
    for chunk in chunks:
        lines += sum(b"v>" in row or b"is>" in row for row in chunk.split(b"row>")[:-1])
        capacity.refuse_lines(lines)
        yield chunk


def _overlapping(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """So that no tag is cut in two."""
    tail = b""
    for chunk in chunks:
        yield tail + chunk
        tail = chunk[-_OVERLAP:]


def _refuse_too_many(cells: int) -> None:
    if cells > MAX_WORKBOOK_CELLS:
        raise InputError(f"the workbook's sheets span more than the limit of {MAX_WORKBOOK_CELLS:,} cells")


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        # A long barcode keeps its digits.
        return f"{Decimal(repr(value)):f}" if 1e16 <= value < 1e30 else repr(value).removesuffix(".0")
    return DateCell(value) if isinstance(value, date | time | timedelta) else str(value)
