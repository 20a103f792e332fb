"""An .xlsx file's error cells, hidden lines and padded numbers. Only a sheet that has some is read twice."""

import re
from collections.abc import Collection

from gti_app.files.choices import Cell
from gti_app.files.tables._archive import Archive, walk_xml
from gti_app.files.tables.rows import Details

_UNCALCULATED = "#UNCALCULATED!"  # a script wrote the formula, and no spreadsheet has worked it out
_SIGNS = (b'="e"', b"='e'", b'hidden="1', b'hidden="t', b"hidden='")
_FORMULA_WITHOUT_VALUE = re.compile(rb"f>\s*<(?:/(?:\w+:)?c>|(?:\w+:)?v ?(?:/>|></))")
_ZEROS = re.compile(r"0{2,40}")
_HAS_ZEROS = re.compile(rb"""formatCode=["']00+["']""")
_STYLES = "xl/styles.xml"
_LAST_LINE, _LAST_COLUMN = 1_048_576, 16_384


def may_have_details(xml: bytes) -> bool:
    return any(sign in xml for sign in _SIGNS) or bool(_FORMULA_WITHOUT_VALUE.search(xml))


def xlsx_details(archive: Archive, likely: Collection[str]) -> dict[str, Details]:
    """By sheet. `likely` are the members that `may_have_details`."""
    widths = _widths_by_style(archive)
    if not (widths or likely):
        return {}
    details = {}
    for sheet, path in _paths(archive).items():
        if path in archive.names and (widths or path in likely):
            reader = _SheetReader(widths)
            walk_xml(archive.chunks(path), reader.start, reader.end, reader.texts.append)
            details[sheet] = reader.details
    return details


class _SheetReader:
    def __init__(self, widths: dict[str, int]) -> None:
        self.details, self._widths = Details(), widths
        self.texts: list[str] = []
        self._line, self._column = 0, -1
        self._cell: dict[str, str] = {}
        self._value, self._is_formula = "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.texts.clear()
        if tag == "c":
            self._cell, self._value, self._is_formula = attributes, "", False
            self._line, self._column = Cell.named(attributes.get("r", "")) or (self._line, self._column + 1)
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._line, self._column = _whole(attributes.get("r", "")) or self._line + 1, -1
            if _is_hidden(attributes):
                self.details.hidden_lines.add(self._line)
        elif tag == "col" and _is_hidden(attributes):
            first, last = (min(_LAST_COLUMN, _whole(attributes.get(end, ""))) for end in ("min", "max"))
            self.details.hidden_columns.update(range(first - 1, last))

    def end(self, tag: str) -> None:
        if tag == "v":
            self._value = "".join(self.texts).strip()
        elif tag == "c" and self._line <= _LAST_LINE and self._column < _LAST_COLUMN:
            kind, cell = self._cell.get("t", "n"), Cell(self._line, self._column)
            if kind == "e":
                self.details.errors[cell] = self._value or _UNCALCULATED
            elif kind == "n" and self._is_formula and not self._value:
                self.details.errors[cell] = _UNCALCULATED
            elif kind == "n" and self._cell.get("s") in self._widths:
                self.details.widths[cell] = self._widths[self._cell["s"]]


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def _whole(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 10 else 0


def _widths_by_style(archive: Archive) -> dict[str, int]:
    if _STYLES not in archive.names or not _HAS_ZEROS.search(archive.read(_STYLES)):
        return {}
    styles = archive.tree(_STYLES, {"numFmts", "numFmt", "cellXfs", "xf"})
    codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("numFmts/*")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("cellXfs/*"))
    return {str(at): len(code) for at, code in enumerate(used) if _ZEROS.fullmatch(code)}


def _paths(archive: Archive) -> dict[str, str]:
    links, book = archive.find("workbook.xml.rels"), archive.find("workbook.xml")
    if links is None or book is None:
        return {}
    targets = {
        link.get("Id"): archive.find(link.get("Target", "").lower().removeprefix("/"))
        for link in archive.tree(links, {"Relationship"})
    }
    return {
        sheet.get("name", ""): path
        for sheet in archive.tree(book, {"sheets", "sheet"}).iterfind("sheets/*")
        for key, link in sheet.items()
        if key.endswith(":id") and (path := targets.get(link))
    }
