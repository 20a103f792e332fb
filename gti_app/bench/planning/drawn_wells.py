"""The Cts of a plate to practise on, as the assay's kind of well draws them."""

from collections.abc import Mapping
from math import ceil, isfinite, nan
from statistics import median

import numpy as np

from gti_app.bench.run.bench_work import ControlKind
from gti_app.bench.run.cutoff import Cutoff, Mark, Side
from gti_app.bench.run.readout import Readout, Series
from gti_app.bench.run.run import Planted
from gti_app.bench.run.stage import Stage
from gti_app.model import Pcr, Rates
from gti_app.model.design import transfers
from gti_app.model.kinds.kind import Floats, Specimens
from gti_app.model.kinds.pcr import FAILING_DELAY
from gti_app.model.kinds.pcr_well import PcrWell

_DELAY = 200.0  # cycles, so that an inhibitor fails the control even in a pool of 32
_TARGET, _CONTROL = "Target", "Internal control"


def with_drawn_cts(stage: Stage, pcr: Pcr, planted: Planted, samples: int) -> Stage:
    """No well goes wrong, and a sample is as strong in every stage, as its number seeds its strength."""
    kind = PcrWell(pcr, Rates(0, 0, 0), stage.internal_control)
    loads, delays, yes = np.zeros(samples), np.zeros(samples), np.ones(1, bool)
    for sample in planted.positives | planted.inhibitors:
        one = kind.plant(yes, yes, np.random.default_rng(sample))
        loads[sample] = one.loads[0] if sample in planted.positives else 0
        delays[sample] = _DELAY if sample in planted.inhibitors else 0
    specimens = Specimens(np.zeros(samples, np.intp), loads, delays, loads)
    dilutions = np.array([stage.dilutions.get(pool, 1) for pool in range(len(stage.pools))], float)
    reads = kind.draw(specimens, *transfers(stage.design), dilutions, np.random.default_rng(stage.number))

    def series(name: str, cts: Floats, of_controls: Mapping[ControlKind, float]) -> Series:
        values = dict(zip(stage.pools.places, cts.tolist(), strict=True))
        values |= {control.place: of_controls.get(control.kind, nan) for control in stage.controls}
        return Series(
            name, True, {at: round(ct, 2) if isfinite(ct) else Mark.NO_SIGNAL for at, ct in values.items()}
        )

    channels = [series(_TARGET, reads.cts, {ControlKind.POSITIVE: median(pcr.past_cts)})]
    control = None
    if stage.internal_control:
        channels.append(series(_CONTROL, reads.control_cts, dict.fromkeys(ControlKind, kind.control_ct)))
        control = Cutoff(_CONTROL, Side.BELOW, kind.control_ct + FAILING_DELAY)
    target = Cutoff(_TARGET, Side.BELOW, pcr.cutoff or ceil(kind.one_copy_ct) + 2)
    readout = Readout(source="a simulation", channels=tuple(channels), target=target, control=control)
    return stage.without_results().with_readout(readout)
