"""What the finders find."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.readings.channels import Keys
from gti_app.files.tables.rows import Row
from gti_app.files.wells.statuses import StatusColumn


@dataclass
class Block:
    """One cell for each of some wells, not yet interpreted."""

    name: str
    plate: str
    keyed_by: Keys = Keys.WELLS
    is_ct: bool = False
    is_column: bool = False  # of a list, so that its name is a header and no mere title
    is_layout: bool = False  # says what went into the wells, not what they read
    subject: str = ""  # the target, dye or wavelength that a line above it names
    aliases: tuple[str, ...] = ()
    keys: list[str] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    pools: list[str] = field(default_factory=list)  # where a list names pools or samples as well as wells
    statuses: list[StatusColumn] = field(default_factory=list)
    preamble: tuple[str, ...] = ()  # the lines since the table before it
    spilt: dict[int, str] = field(default_factory=dict)  # cells that a decimal comma may have cut, made whole

    @property
    def lines_of_pools(self) -> dict[str, str]:
        is_by_pool = self.keyed_by is Keys.POOLS
        return {key: row.where for key, row in zip(self.keys, self.rows, strict=True)} if is_by_pool else {}

    def add(self, keys: Sequence[str], cells: Sequence[str], row: Row) -> None:
        self.keys += keys
        self.cells += cells
        self.rows += [row] * len(keys)


class FoundTable(NamedTuple):
    end: int  # the first row after it
    blocks: Sequence[Block] = ()
    notes: Sequence[str] = ()
    unusable: InputError | None = None  # why a table that looked right gave no block
    statuses: Sequence[StatusColumn] = ()
    fault: InputError | None = None  # it refuses the file, unless the blocks are of no account
