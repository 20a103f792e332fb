"""Channels that amplified and belong to no target. No call speaks of them, so a notice must."""

from collections.abc import Iterator

from gti_app.bench.readings.channels import is_control_name
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.readout import Readout
from gti_app.bench.run.run import Run
from gti_app.bench.run.stage import Stage
from gti_app.bench.words import name_pools

_MOST_NAMED = 6
_LATEST_USUAL_CUTOFF = 40  # from here on, a whole number may stand for no amplification


def readouts_of(stage: Stage) -> list[Readout]:
    """Its own, or those of its targets."""
    return list(filter(None, [stage.readout, *(reads.readout for reads in stage.targets.values())]))


def unclaimed(stage: Stage) -> dict[str, list[int]]:
    """By channel, the pools in which it amplified. An internal control does so everywhere, and is no news."""
    readouts = readouts_of(stage)
    claimed = {name for readout in readouts for name in readout.channels_in_use}
    found: dict[str, list[int]] = {}
    for readout in readouts:
        for series in readout.channels:
            if series.is_ct and not (series.name in claimed or is_control_name(series.name)):
                any_ct = Cutoff(series.name, Side.BELOW, _LATEST_USUAL_CUTOFF)
                claimed.add(series.name)
                places = enumerate(stage.pools.places)
                found[series.name] = [pool for pool, place in places if readout.ct_at(any_ct, place)]
    return {name: pools for name, pools in found.items() if pools}


def name_unclaimed(stage: Stage) -> list[str]:
    """Ahead of an import."""
    return [f"Channel {name!r} amplified, but belongs to no target." for name in unclaimed(stage)]


def describe_unclaimed(run: Run) -> Iterator[str]:
    found: dict[str, list[int]] = {}
    for stage in run.stages:
        for name, pools in unclaimed(stage).items():
            found.setdefault(name, []).extend(run.pools_of(stage)[pool] for pool in pools)
    for name, pools in found.items():
        yield (
            f"Channel {name!r} amplified in {name_pools(run, pools, _MOST_NAMED)}, but belongs to no target. "
            "No call says anything of it."
        )
