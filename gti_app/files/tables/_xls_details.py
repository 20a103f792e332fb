"""An old .xls file's error cells and hidden lines, from the records of Microsoft's [MS-XLS]."""

import io
import struct

from gti_app.files.choices import Cell
from gti_app.files.tables.rows import Details

_END, _SHEET, _BEGIN = 0x000A, 0x0085, 0x0809
_FORMULA, _COLUMNS, _BOOLEAN_OR_ERROR, _ROW = 0x0006, 0x007D, 0x0205, 0x0208
_WANTED = {_END, _BEGIN, _FORMULA, _COLUMNS, _BOOLEAN_OR_ERROR, _ROW}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_HEAD = struct.Struct("<HH")
_LAST_COLUMN = 255


def xls_details(data: bytes) -> list[Details]:
    """For each sheet in order. Raises OSError, IndexError or struct.error where the file is damaged."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    starts, at, kind = [], 0, None
    while kind != _END:
        kind, size = _HEAD.unpack_from(stream, at)
        if kind == _SHEET:
            starts.append(int.from_bytes(stream[at + 4 : at + 8], "little"))
        at += 4 + size
    return [_sheet_details(stream, start) for start in starts]


def _sheet_details(stream: bytes, at: int) -> Details:
    details, depth, head, last = Details(), 0, _HEAD.unpack_from, len(stream) - _HEAD.size
    while at <= last:
        kind, size = head(stream, at)
        at += 4 + size
        if kind not in _WANTED:
            continue
        record = stream[at - size : at]
        if kind in (_BEGIN, _END):  # a chart within the sheet has its own pair
            depth += 1 if kind == _BEGIN else -1
            if depth <= 0:
                break
            continue
        first, second = head(record)
        if kind == _ROW and record[12] & 0x20:
            details.hidden_lines.add(first + 1)
        elif kind == _COLUMNS and record[8] & 1:
            details.hidden_columns.update(range(first, min(second, _LAST_COLUMN) + 1))
        elif depth == 1 and second <= _LAST_COLUMN and (code := _error_code(kind, record)) is not None:
            details.errors[Cell(first + 1, second)] = _ERRORS.get(code, "#ERROR!")
    return details


def _error_code(kind: int, record: bytes) -> int | None:
    if kind == _BOOLEAN_OR_ERROR and record[7]:
        return record[6]
    return record[8] if kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff" else None
