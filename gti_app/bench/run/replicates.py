"""Several wells that hold one pool, and what they say together.

They share their pool's mistakes, so the calls count them as one well: the first stands for all.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import median

import numpy as np

from gti_app._errors import InputError
from gti_app.model import Design, Result
from gti_app.model.assembly import from_transfers
from gti_app.model.design import transfers
from gti_app.model.screening.readings import WellReading

MAX_REPLICATES = 12
_OUTVOTED = 0.5  # the doubt of such a pool, which speaks neither for nor against its members

Groups = tuple[tuple[int, ...], ...]  # the wells of each pool, in the order of their first


def repeated(design: Design, times: int) -> Design:
    """Each pool so many times in a row."""
    if times == 1:
        return design
    samples, pools = transfers(design)
    wells = (pools[:, None] * times + np.arange(times)).ravel()
    spiked = [pool * times + nth for pool in design.spiked for nth in range(times)]
    return from_transfers(
        samples.repeat(times), wells, design.sample_count, design.pool_count * times, spiked
    )


def replicate_names(pools: Sequence[str], times: int) -> tuple[str, ...]:
    names = tuple(f"{name} ({nth + 1})" if nth else name for name in pools for nth in range(times))
    if len(set(names)) < len(names):
        raise InputError("replicate wells are named like '7 (2)', and one of the pools has such a name")
    return names


def replicate_groups(design: Design, dilutions: Mapping[int, int], replicates: int) -> Groups:
    """Wells of the same contents, so many at a time. A slip makes its well a pool of its own."""
    if replicates == 1:
        return tuple((well,) for well in range(design.pool_count))
    alike: dict[object, list[int]] = {}
    for well in range(design.pool_count):
        contents = design.samples_in(well).tobytes(), dilutions.get(well, 1), well in design.spiked
        alike.setdefault(contents, []).append(well)
    return tuple(
        sorted(
            tuple(wells[at : at + replicates])
            for wells in alike.values()
            for at in range(0, len(wells), replicates)
        )
    )


def majority(results: Sequence[Result | str]) -> Result:
    """Of all the wells, read or not. Without one, the pool is unread."""
    result, votes = Counter(results).most_common(1)[0]
    return Result(result) if 2 * votes > len(results) else Result.UNREAD


def combined(wells: Sequence[WellReading]) -> WellReading:
    """A well with signal may be outvoted, but its signal stays on the record."""
    if len(wells) == 1:
        return wells[0]
    cts = [well.ct for well in wells if well.ct]
    control_cts = [well.control_ct for well in wells if well.control_ct]
    result = majority([well.result for well in wells])
    had_signal = any(well.had_signal or well.result == Result.POSITIVE for well in wells)
    # Noise strikes each well anew, so only the least doubtful one that agrees need be believed.
    doubt = min((well.doubt for well in wells if well.result == result), default=0)
    return WellReading(
        result,
        ct=median(cts) if cts else None,
        control_ct=median(control_cts) if control_cts else None,
        had_signal=had_signal,
        doubt=_OUTVOTED if had_signal and result is Result.NEGATIVE else doubt,
        dilution=wells[0].dilution,
        is_void=any(well.is_void for well in wells),
    )
