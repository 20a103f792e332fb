"""A sample list: `sample`, and optionally `plate` and `well`."""

from pathlib import Path

from gti_app._limits import MAX_NAME_LENGTH, MAX_SAMPLES
from gti_app.bench._plates import Layout, Place, Shape, parse_well
from gti_app.files._disk import naming, read_bytes
from gti_app.files._matrix import SPIKE
from gti_app.files._table import Names, Row, Table, quoted, unescaped
from gti_app.files._text import decode_text

# Above a single column, nothing tells a title from a sample, so few are allowed and each is reported.
_MAX_TITLES_WITHOUT_WELLS = 3


def read_samples(path: Path, plate: Shape) -> tuple[Layout, list[str]]:
    """The samples, and notes on how the file was read."""
    with naming(path):
        text, notes = decode_text(read_bytes(path))
        table = Table(text, ["sample"])
        samples = _parse(table, plate)
    if not samples.fixed:
        notes += [
            f"line {row.line} was taken for a title: {quoted(' '.join(row.cells))}." for row in table.titles
        ]
    return samples, [f"{path}: {note}" for note in notes]


def _parse(table: Table, shape: Shape) -> Layout:
    name_column = table.required_column("sample")
    plate_column, well_column = table.column("plate"), table.column("well")
    if plate_column is not None and well_column is None:
        raise table.header.error("a 'plate' column needs a 'well' column beside it")
    titles = iter(range(_MAX_TITLES_WITHOUT_WELLS))

    def is_data(cells: list[str]) -> bool:
        return (
            next(titles, None) is None if well_column is None else parse_well(cells[well_column]) is not None
        )

    names = Names("sample")
    plates: dict[str, int] = {}
    lines: dict[Place, int] = {}
    for row in table.rows(is_data):
        if names.add(row.cells[name_column], row) == SPIKE:
            raise row.error(f"the name {SPIKE} is kept for the spike")
        if len(names.lines) > MAX_SAMPLES:
            raise row.error(f"more samples than the limit of {MAX_SAMPLES:,}")
        if well_column is not None:
            plate = plates.setdefault(_plate_name(row, plate_column), len(plates))
            place = parse_well(row.cells[well_column], plate)
            if place is None:
                raise row.error(f"{quoted(row.cells[well_column])} is not a well; expected A1 to AF48")
            if place in lines:
                raise row.error(f"well {place.well} already holds the sample on line {lines[place]}")
            lines[place] = row.line
    if not names.lines:
        raise table.header.error("there are no samples under the header")
    if well_column is None:
        return Layout.in_order(list(names.lines), shape)
    return Layout.at(list(names.lines), list(lines), list(plates), shape)


def _plate_name(row: Row, column: int | None) -> str:
    name = "1" if column is None else " ".join(unescaped(row.cells[column]).split())
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise row.error(f"the plate needs a name of 1 to {MAX_NAME_LENGTH} characters")
    return name
