"""The exports in which an empty Ct is known to mean that nothing amplified."""

from gti_app.files.tables.cells import NO_CT, NOT_A_NUMBER, tidy
from gti_app.files.tables.headers import plain
from gti_app.files.tables.rows import Row, column_of
from gti_app.files.wells.block import Block

_GREEN = "65280"  # a LightCycler 480 colours a positive well red, and an uncertain one blue


def fill_in_list(block: Block, header: Row) -> None:
    columns = {plain(title): at for at, title in enumerate(header.cells)}
    if columns.keys() >= {"color", "pos", "cp"}:
        _fill(block, [colour == _GREEN for colour in column_of(block.rows, columns["color"])])
    elif columns.keys() >= {"fluor", "content"}:
        fill_in_cfx(block, column_of(block.rows, columns["content"]))


def fill_in_cfx(block: Block, contents: list[str]) -> None:
    """Its workbooks leave empty what its text calls NaN. A well that was set up has a content."""
    if block.rows[0].sheet and NOT_A_NUMBER.isdisjoint(map(tidy, block.cells)):
        _fill(block, list(map(bool, contents)))


def _fill(block: Block, were_read: list[bool]) -> None:
    if block.is_ct:
        cells = zip(block.cells, were_read, strict=True)
        block.cells = [NO_CT if was_read and not cell else cell for cell, was_read in cells]
