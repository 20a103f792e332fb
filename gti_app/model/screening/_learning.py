"""Chances at the stated rates, or at higher ones where a batch shows those to be too low."""

from dataclasses import replace
from math import exp, log
from typing import Literal, NamedTuple

import numpy as np

from gti_app.model.kinds.kind import INHIBITED, NEGATIVE, POSITIVE, UNREAD, Floats
from gti_app.model.progress import Progress
from gti_app.model.screening._beliefs import Beliefs, weighed
from gti_app.model.screening._graph import Graph
from gti_app.model.screening._stretches import believe_real
from gti_app.model.screening.settings import Settings

RateName = Literal["prevalence", "inhibitor_rate", "error_rate"]

_SURPRISE_TO_DOUBT = 3.5  # the log likelihood ratio at which a batch weighs as much as a stated rate
_MOST_PASSES, _MOVED = 6, 1.2
_UNSEEN = 3  # inhibitors to each well that one is seen to have silenced
_HIGHEST: dict[RateName, float] = {"prevalence": 0.6, "inhibitor_rate": 0.35, "error_rate": 0.1}


class Count(NamedTuple):
    """Of the positives, inhibitors or wrong wells that a batch seems to hold."""

    seen: float
    among: int

    def surprise(self, rate: float) -> float:
        """The log likelihood ratio of a Poisson count under its own mean and under the foreseen one."""
        seen, foreseen = max(self.seen, 1e-300), max(rate * self.among, 1e-12)
        return seen * log(seen / foreseen) - seen + foreseen

    def learnt(self, rate: float) -> float:
        # No sample or well may vouch for itself by raising the rate of its own kind.
        excess = max((self.seen - 1) / self.among - rate, 0)
        return rate + excess / (1 + exp(_SURPRISE_TO_DOUBT - self.surprise(rate)))


def believe_warily(graph: Graph, settings: Settings, progress: Progress) -> tuple[Beliefs, bool]:
    """Also says whether the batch overruled a rate. Rates are only ever raised."""
    rates = settings.rates
    for _ in range(_MOST_PASSES):
        kind = replace(settings, rates=rates, risks=None).well_kind(graph.sample_count)
        beliefs = believe_real(graph, kind, settings, progress)
        seen = counts(graph, beliefs)
        wrong = seen["error_rate"]
        if not settings.internal_control and wrong.surprise(settings.rates.error_rate) > _SURPRISE_TO_DOUBT:
            # Too many wells that seem wrong may be the work of inhibitors, of which few get to show so.
            excess = max(wrong.seen - settings.rates.error_rate * wrong.among, 0)
            seen["inhibitor_rate"] = Count(seen["inhibitor_rate"].seen + _UNSEEN * excess, graph.sample_count)
        raised: dict[str, float] = {
            name: learnt
            for name, count in seen.items()
            if (learnt := min(count.learnt(getattr(settings.rates, name)), _HIGHEST[name]))
            > _MOVED * getattr(rates, name) + 0.1 / count.among
        }
        hoped = {**vars(rates), **raised}
        if not raised or hoped["prevalence"] + hoped["inhibitor_rate"] >= 1:
            break
        rates = type(rates)(**hoped)
    return beliefs, rates != settings.rates


def counts(graph: Graph, beliefs: Beliefs) -> dict[RateName, Count]:
    samples, kind = graph.sample_count, beliefs.kind
    inhibitors = samples - float(beliefs.control.samples[:, 0].sum(dtype=float))
    inhibitors += float(weighed(beliefs.target.samples, kind.silences).sum())
    return {
        "prevalence": Count(float(beliefs.positive.sum()), samples),
        "inhibitor_rate": Count(inhibitors, samples),
        "error_rate": Count(
            float(unexplained(graph, beliefs).sum()), max(int((graph.wells.results != UNREAD).sum()), 1)
        ),
    }


def unexplained(graph: Graph, beliefs: Beliefs) -> Floats:
    """For each well: the chance that its members do not account for what it read."""
    wells, kind, target, control = graph.wells, beliefs.kind, beliefs.target.wells, beliefs.control.wells
    sizes = np.maximum(wells.sizes, 1)
    # A weak positive may well stay dark.
    shows = kind.shows(sizes, wells.dilutions)
    should_show = (target * (shows > 0.9 * shows.max()) * kind.visible).sum(axis=1)
    by_result = {
        POSITIVE: (1 - weighed(target, kind.is_positive)) * ~wells.spiked,
        NEGATIVE: np.maximum(should_show, wells.spiked * (1 - weighed(target, kind.silences))),
        INHIBITED: control[:, 0],
    }
    return np.select([wells.results == result for result in by_result], list(by_result.values()))
