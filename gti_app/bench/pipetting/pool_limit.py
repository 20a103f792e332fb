"""How many samples an assay's volumes allow in one pool, known before any pool is planned."""

from contextlib import suppress
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.pipetting._wells import ceilings, most_solvent, pool_well
from gti_app.bench.pipetting.devices import device_of
from gti_app.bench.pipetting.units import amount, given, picolitres
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.run import Run
from gti_app.bench.words import counted
from gti_app.model.pipetting import Tips


class _PoolLimit(NamedTuple):
    samples: int
    reason: str


def limits_pools(assay: Assay) -> bool:
    """Otherwise the volume of a transfer follows the pools."""
    volumes = assay.volumes
    return bool(volumes.transfer or volumes.final or volumes.max_solvent)


def pool_size_within(assay: Assay, allowed: int | None) -> int | None:
    """The smaller of what the user and the volumes allow."""
    limit = _tighter_limit(assay, allowed)
    return max(1, limit.samples) if limit else allowed


def describe_limit(assay: Assay, allowed: int | None) -> str:
    """Empty unless the volumes allow less than that."""
    limit = _tighter_limit(assay, allowed)
    return f"The volumes limit a pool to {counted(limit.samples, 'sample')}: {limit.reason}." if limit else ""


def outgrown_limit(run: Run) -> str:
    """Empty unless its pools are too large for its volumes, and new ones could be planned."""
    refuse_unfit_volumes(run.assay)
    if run.has_bench_work or run.plan.is_imported:
        return ""
    return describe_limit(run.assay, int(run.first.planned.pool_sizes.max()))


def refuse_unfit_volumes(assay: Assay) -> None:
    if (limit := _limit_of(assay)) and limit.samples < 1:
        raise InputError(f"not even one sample fits a pool: {limit.reason}")


def _tighter_limit(assay: Assay, allowed: int | None) -> _PoolLimit | None:
    with suppress(InputError):  # planning refuses it, by `refuse_unfit_volumes`
        if (limit := _limit_of(assay)) and (allowed is None or limit.samples < allowed):
            return limit
    return None


def _limit_of(assay: Assay) -> _PoolLimit | None:
    if not limits_pools(assay):
        return None
    volumes, device = assay.volumes, device_of(assay.pipetting)
    each = given(volumes.transfer, 0) or device.least
    size = device.size_for(each) or min(device.sizes)
    from_above = assay.pipetting.tips is Tips.EACH_SAMPLE
    bounds = [(pool_well(assay, assay.shape, device)[1], "its well would overflow")]
    if volumes.final:
        final = picolitres(volumes.final)
        if not (neat := device.size_for(final)):
            span = f"{amount(device.least)} to {amount(device.most)}"
            raise InputError(f"a lone sample gives the whole final volume, but {device.name} delivers {span}")
        most, reason = min([*bounds, *ceilings(assay, assay.shape, device, neat, from_above)])
        if final > most:
            raise InputError(f"the final volume is {amount(final)}, but above {amount(most)} {reason}")
        bounds.append((final, "it would pass the final volume"))
    elif volumes.top_up and volumes.top_up_to:
        bounds.append((picolitres(volumes.top_up_to), "it would pass its top-up"))
    bounds += [*ceilings(assay, assay.shape, device, size, from_above), *filter(None, [most_solvent(assay)])]
    most, reason = min(bounds, key=lambda bound: bound[0])
    gives = f"each gives {'' if volumes.transfer else 'at least '}{amount(each)}"
    if assay.spike and assay.bounds:
        return _PoolLimit(most // each - 1, f"{gives}, as does the spike, and above {amount(most)} {reason}")
    return _PoolLimit(most // each, f"{gives}, and above {amount(most)} {reason}")
