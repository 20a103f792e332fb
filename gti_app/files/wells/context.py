"""What the lines above a table say about it."""

import re

from gti_app.files.tables.cells import whole_number
from gti_app.files.tables.headers import (
    DYE_NAMES,
    Role,
    is_bookkeeping,
    mentions_ct,
    mentions_signal,
    plain,
    role_of,
)
from gti_app.files.tables.rows import Row, Sheet
from gti_app.files.wells.legends import Legend, legend_in, remark_in

_LONGEST_NAME = 60
_MOST_LINES = 40
_WAVELENGTHS = re.compile("[2-9][0-9]{2}( [2-9][0-9]{2})+")
_PLATE_TITLE = re.compile(r"plate([ _#-]*[0-9]+|[ _-][a-z])", re.IGNORECASE)
_PLATE_KEYS = {"barcode", "id1"}
_NAME_KEYS = {"label", "name", "measurement"}
_LESSER_NAME_KEYS = {"assay", "analyte", "cytokine", "parameter", "title"}
_DYE = re.compile(DYE_NAMES)
_CYCLES = re.compile(r"((number|no) of |total |pcr )?cycles|cycle count")
_SETTING = re.compile(r"\b(user|operator|description|path|file|protocol|results?|data)$")
_LAYOUT = re.compile(r"((plate|assay|sample|well) ?)?(layout|map)")
_MODES = {"absorbance", "fluorescence", "luminescence"}
_PLATE_SIZE = re.compile(r"(?<![0-9.])(96|384|1536)(?![0-9])")
_SUBJECT = re.compile(
    r"\b(?:target|detector|gene|dye|fluor(?:ophore)?|reporter|channel|filter|wavelength)(?: name)?"
    r"\s*[:=\t]\s*(.+)|\bcycling [a-z]\.(.+?)(?: \(page 1\))?$",  # Rotor-Gene: Cycling A.Green
    re.IGNORECASE,
)


class Context:
    def __init__(self, sheet: Sheet) -> None:
        sheet_name, self.delimiter = sheet.name, sheet.delimiter
        self.legend: Legend = {}
        self.remarks: list[str] = []
        self.preamble: tuple[str, ...] = ()
        self.wavelengths: list[str] = []
        self.plate = sheet_name if _PLATE_TITLE.fullmatch(sheet_name) else ""
        self.dye = sheet_name if _DYE.fullmatch(plain(sheet_name)) else ""
        self.title = ""
        self.subject = ""
        self.plate_size: int | None = None
        self.cycles = 0  # of the run, where a line or a table of curves shows them
        self.is_summary = False  # SoftMax Pro lists its plates' wells again, group by group
        self._previous: list[str] = []

    @property
    def is_layout(self) -> bool:
        return bool(_LAYOUT.fullmatch(plain(self.title)))

    def pass_table(self, has_blocks: bool) -> None:
        if self.is_layout:
            self.title = ""
        if has_blocks:
            self.preamble = ()

    def read_legend(self, row: Row) -> bool:
        legend = legend_in(row)
        self.legend = legend | self.legend if legend else self.legend
        return bool(legend)

    def titles_for(self, count: int) -> list[str]:
        """Of grids that stand side by side, if the line above has one for each."""
        titles = [name_from(cell) for cell in self._previous if cell]
        return next((each for each in (titles, self.wavelengths) if len(each) == count > 1), [""] * count)

    def name_and_plate(self, title: str) -> tuple[str, str]:
        """For a grid that may have a title of its own."""
        return (self.title, title) if _PLATE_TITLE.fullmatch(title) else (title or self.title, self.plate)

    def read(self, row: Row) -> None:
        if self.read_legend(row):
            return
        if remark := remark_in(row):
            self.remarks.append(remark)
            return
        cells, above, self._previous = row.filled, self._previous, row.cells
        self.preamble = (*self.preamble[-_MOST_LINES:], name_from(" ".join(cells[:6]).removesuffix(":")))
        key, colon, value = cells[0].partition(":")
        value = value.split(",")[0].strip() or (cells[1] if len(cells) > 1 else "")
        key = plain(key)
        if key.startswith(("block type", "plate type")) and (size := _PLATE_SIZE.search(" ".join(cells))):
            self.plate_size = int(size[1])
        if _CYCLES.fullmatch(key):
            self.cycles = max(self.cycles, whole_number(value) or 0)
        if len(cells) <= 3 and (subject := _SUBJECT.search("\t".join(cells)[:300])):
            self.subject = name_from(subject[1] or subject[2])
        elif len(cells) == 1 and _DYE.fullmatch(key):
            self.subject = name_from(cells[0])
        if above and plain(above[0]) == "plate" and {"label", "barcode"} & {*map(plain, above)}:
            facts = dict(
                zip(map(plain, above), row.cells, strict=False)
            )  # EnVision: names above, values below
            self.plate, self.title = name_from(facts["plate"]), name_from(facts.get("label", self.title))
        elif _PLATE_TITLE.fullmatch(cells[0]):
            self.plate = name_from(cells[0])
        elif (role_of(key) is Role.PLATE or key in _PLATE_KEYS) and (colon or len(cells) == 2):
            self.is_summary = False
            is_a_make = key == "plate" and not colon and value.count(" ") > 1 and _PLATE_SIZE.search(value)
            if key == "barcode" or not (":" in value or is_a_make):  # a colon begins the next key
                self.plate = name_from(value) or self.plate
            self.title = next((cell for cell in cells if cell.casefold() in _MODES), self.title)
            self.wavelengths = next((cell.split() for cell in cells if _WAVELENGTHS.fullmatch(cell)), [])
        elif _LAYOUT.fullmatch(key) and len(cells) == 1:
            self.title = key
        elif key == "group" and colon:
            self.is_summary = True
        elif key in _NAME_KEYS and value:
            self.title = name_from(value)
        elif " = " in cells[0] and self._has_a_new_title:  # a setting between a title and its table
            return
        elif len(cells) == 1 and key != "plate" and not re.search(r":(\s|$)|^sep=|^[~#`]", cells[0]):
            self.title = name_from(cells[0])
        elif len(cells) == 1 and colon and not value and self._is_a_title(key):
            self.title = name_from(cells[0].removesuffix(":"))
        elif not self.title and key in _LESSER_NAME_KEYS and value:
            self.title = name_from(value)
        elif not self.title and key in _MODES and len(cells) <= 2:
            self.title = name_from(" ".join(cells))

    def _is_a_title(self, words: str) -> bool:
        """`Spot counts:` is one, where `Operator:` is a setting left empty."""
        if is_bookkeeping(words) or _SETTING.search(words):
            return False
        return mentions_signal(words) or mentions_ct(words) or not self._has_a_new_title

    @property
    def _has_a_new_title(self) -> bool:
        return bool(self.title) and self.title in self.preamble


def name_from(text: str) -> str:
    return " ".join(text[: 4 * _LONGEST_NAME].split())[:_LONGEST_NAME]
