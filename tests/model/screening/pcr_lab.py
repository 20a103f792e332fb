"""A PCR lab that plays a plan through its public calls alone, and shares no code with the planner."""

from collections import Counter
from math import exp, log
from typing import NamedTuple

import numpy as np


class Assay(NamedTuple):
    cts: tuple[float, ...]  # from which each positive draws its own
    one_copy_ct: float
    control_ct: float = 28
    efficiency: float = 1
    noise: float = 0.5
    inhibition: float = 1  # times the usual 2 to 50 cycles

    def copies(self, ct):
        return (1 + self.efficiency) ** (self.one_copy_ct - ct)

    def well(self, pool, dilution, copies, delays, error_rate, luck):
        """The target's Ct and the control's. `copies` and `delays` are by sample."""
        volume = len(pool) * dilution
        held = luck.poisson(sum(copies.get(sample, 0) for sample in pool) / volume)
        delay = sum(delays.get(sample, 0) for sample in pool) / volume
        target = None
        if held:
            target = self.one_copy_ct - log(held, 1 + self.efficiency) + delay + luck.normal(0, self.noise)
        accident = luck.random()
        if accident < error_rate / 2:
            target = None
        elif accident < error_rate:
            target = min(target or 99, self.one_copy_ct - 8 * luck.random())
        control = self.control_ct + delay + luck.normal(0, self.noise)
        return [ct if ct and ct <= self.one_copy_ct + 5 else None for ct in (target, control)]


def play(plan, samples, rates, assay, batches, seed=0):
    """Totals over the batches. A positive counts as much as a well of its own is likely to show it."""
    luck, totals = np.random.default_rng(seed), Counter(batches=batches)
    for _ in range(batches):
        positives, inhibitors = (np.flatnonzero(luck.random(samples) < rate).tolist() for rate in rates[:2])
        copies = {sample: assay.copies(assay.cts[luck.integers(len(assay.cts))]) for sample in positives}
        delays = {sample: assay.inhibition * 2 * 25 ** luck.random() for sample in inhibitors}
        screening, diluted = plan.start(), set()
        while pools := screening.next_pools():
            wells = list(zip(pools, screening.next_dilutions(), strict=True))
            diluted.update(pool[0] for pool, dilution in wells if dilution > 1)
            totals["wells"] += len(pools)
            read = [assay.well(*well, copies, delays, rates[2], luck) for well in wells]
            screening = screening.with_readings(*zip(*read, strict=True))
        for sample, (call, chance) in enumerate(zip(screening.calls, screening.chances, strict=True)):
            if call == "negative":
                totals["chances_cleared"] += chance
            elif call == "inhibitor":
                totals["unsettled"] += sample not in diluted
            elif call == "undetermined":
                totals["undetermined"] += 1
            else:
                totals["false_positives"] += sample not in copies
        for sample, held in copies.items():
            is_cleared = screening.calls[sample] == "negative"
            totals["positives_cleared"] += is_cleared
            totals["positives"] += 1 - exp(-held)
            totals["missed"] += is_cleared * (1 - exp(-held))
    return totals


def scored_wells(totals):
    """For a batch. An undetermined sample counts as two wells, and an inhibitor never diluted as one."""
    return (totals["wells"] + 2 * totals["undetermined"] + totals["unsettled"]) / totals["batches"]
