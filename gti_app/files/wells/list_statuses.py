"""Which of a list's other cells bear on which of its values."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from gti_app.files.tables.cells import is_value, number, tidy
from gti_app.files.tables.headers import Role, columns_by_role, mentions_ct, plain, role_of
from gti_app.files.tables.rows import Row, column_of
from gti_app.files.tables.verdicts import Verdict
from gti_app.files.wells.statuses import StatusColumn, is_comment_title, status_columns

_ROWS_JUDGED = 200


class Notable:
    def __init__(
        self,
        header: Row,
        keys: list[str],
        rows: list[Row],
        taken: Sequence[int],
        values: Sequence[int],
        names: int | None = None,
    ) -> None:
        """`names` is the column of the samples' names."""
        self._names = names
        self._header, self._keys, self._rows, self._values = header, keys, rows, values
        # A column of results is a channel of its own, and a verdict on the numbers beside it.
        taken = [at for at in taken if len(values) < 2 or role_of(header.cell(at)) is not Role.RESULT]
        self._verdicts = {at: said for at, said in status_columns(header, rows, taken).items() if said}
        self._owners = {at: self._owner(at) for at in self._verdicts}
        self._shared = {at for at in self._verdicts if self._is_shared(at)}

    def statuses(self, column: int | None, members: list[int]) -> list[StatusColumn]:
        """Those of a column of values, on some of the lines."""
        own = [at for at, owner in self._owners.items() if owner in (None, column) and at != column]
        if not own:
            return []
        keys, rows = [self._keys[at] for at in members], [self._rows[at] for at in members]
        return [
            StatusColumn(
                self._header.cell(at), keys, column_of(rows, at), rows, self._verdicts[at], at in self._shared
            )
            for at in own
        ]

    def spilt(self, column: int, rows: list[Row]) -> dict[int, str]:
        """Among commas, `37,9` is two cells. It shows where the second is out of place."""
        suspects = {
            at: f"{row.cells[column]}.{row.cells[column + 1]}"
            for at, row in enumerate(rows)
            if len(row.cells) > column + 1
            and row.cells[column].isdecimal()
            and row.cells[column + 1].isdecimal()
        }
        if not suspects:
            return {}
        title = self._header.cell(column + 1)
        others = [row.cell(column + 1) for at, row in enumerate(rows[:_ROWS_JUDGED]) if at not in suspects]
        holds_words = bool(others) and not any(is_value(cell) for cell in others if cell)
        has_fractions = any("." in row.cell(column) for row in rows[:_ROWS_JUDGED])
        if is_comment_title(title) or (
            holds_words and (has_fractions or mentions_ct(self._header.cell(column)))
        ):
            return suspects
        usual = [value for cell in others if "." in cell and (value := number(cell))]
        least = min(usual) / 2 if has_fractions and 2 * len(usual) > len(others) else 0
        return {
            at: whole
            for at, whole in suspects.items()
            if len(rows[at].cells) > self._usual_width
            or 0 < (number(rows[at].cells[column + 1]) or 0) < least
        }

    @cached_property
    def _usual_width(self) -> int:
        widths = Counter(len(row.cells) for row in self._rows[:_ROWS_JUDGED])
        usual = min(width for width, count in widths.items() if 2 * count >= max(widths.values()))
        return max(len(self._header.cells), usual)

    def _owner(self, status: int) -> int | None:
        """`HEX Call` is about `HEX Cq`; and where each target has its `Call`, about the nearest."""
        words = {at: set(plain(self._header.cell(at)).split()) for at in (*self._values, status)}
        others = [at for at in self._values if at != status]
        for column in others if len(others) > 1 else ():
            own = words[column].difference(*(words[at] for at in others if at != column))
            if own & words[status]:
                return column
        alike = [
            at for at, title in enumerate(self._header.cells) if title and title == self._header.cell(status)
        ]
        return sorted(others)[alike.index(status)] if len(alike) == len(others) > 1 else None

    def _is_shared(self, status: int) -> bool:
        if self._owners[status] is None and len(set(self._values) - {status}) > 1:
            return True
        if (
            plain(self._header.cell(status)) == "amp status"
            or Verdict.WEAK in self._verdicts[status].values()
        ):
            return False
        cells = list(map(tidy, column_of(self._rows, status)))
        return any(len(set(zip(owners, cells, strict=True))) == len(set(owners)) for owners in self._sharers)

    @cached_property
    def _sharers(self) -> list[list[str]]:
        """For each line its well, or its sample, if these have several targets that may share a call."""
        sharers = [self._keys] if len(set(self._keys)) < len(self._keys) else []
        targets = columns_by_role(self._header).get(Role.TARGET)
        if targets and self._names is not None:
            named = zip(column_of(self._rows, self._names), self._keys, strict=True)
            samples = [name or key for name, key in named]
            if len(set(zip(samples, column_of(self._rows, targets[0]), strict=True))) > len(set(samples)):
                sharers.append(samples)
        return sharers
