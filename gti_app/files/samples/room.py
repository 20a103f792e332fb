"""Refuses a sample list that would leave its run no room to be finished in."""

import msgspec

from gti_app._errors import InputError
from gti_app._limits import MAX_SAMPLE_TEXT_BYTES
from gti_app.bench.run.plates import Layout

_CELLS_AT_ONCE = 1000  # a workbook can repeat one long text in every cell


def fitting_a_run(samples: Layout) -> Layout:
    """Measured as the run file will hold it."""
    size = 0
    for cells in (samples.names, samples.plates, *(column.cells for column in samples.columns)):
        for start in range(0, len(cells), _CELLS_AT_ONCE):
            size += len(msgspec.json.encode(cells[start : start + _CELLS_AT_ONCE]))
            if size > MAX_SAMPLE_TEXT_BYTES:
                raise InputError(
                    "the samples' names and other columns are larger than the limit of "
                    f"{MAX_SAMPLE_TEXT_BYTES // 10**6} MB for a run; leave out the longest columns"
                )
    return samples
