"""Each sample's chances: on the control's channel, then on the target's, given how late each well is."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gti_app.model.kinds.kind import Floats, WellKind
from gti_app.model.progress import Progress
from gti_app.model.screening._graph import Graph
from gti_app.model.screening._propagation import Marginals, Prior, propagate

# The first answers must raise a chance by so much to make a sample active. Noise alone moves a control's.
_TARGET_GAIN, _CONTROL_GAIN = 1.01, 2.0


@dataclass(frozen=True, eq=False)
class Beliefs:
    kind: WellKind
    prior: Prior
    target: Marginals
    control: Marginals
    likelihoods: Floats  # of the wells, by the target's level

    @cached_property
    def positive(self) -> Floats:
        return weighed(self.target.samples, self.kind.is_positive)

    @cached_property
    def visible(self) -> Floats:
        """The chance of being a positive that a well of its own would show: the stake in clearing it."""
        return weighed(self.target.samples, self.kind.visible)

    @cached_property
    def inhibitor(self) -> Floats:
        """The chance of inhibiting a neat well of its own."""
        unseen = weighed(self.target.samples, self.kind.silences) if self.kind.silences.any() else 0
        return weighed(self.control.samples, self.kind.inhibits) + unseen


def believe(graph: Graph, kind: WellKind, log_risks: Floats | None, progress: Progress) -> Beliefs:
    """`log_risks` are those of one batch."""
    if len(kind.control_prior) > 1:
        late = kind.control_likelihoods(graph.wells)
        control = propagate(graph, Prior(kind.control_prior), late, kind.inhibits, _CONTROL_GAIN, progress)
    else:
        control = Marginals(np.ones((graph.sample_count, 1)), np.ones((len(graph.rounds), 1)))
    shifts = (
        None if log_risks is None else np.outer(np.resize(log_risks, graph.sample_count), kind.is_positive)
    )
    prior, likelihoods = Prior(kind.prior, shifts), kind.likelihoods(graph.wells, control.wells)
    target = propagate(graph, prior, likelihoods, kind.visible, _TARGET_GAIN, progress)
    return Beliefs(kind, prior, target, control, likelihoods)


def weighed(marginals: Floats, by_level: Floats) -> Floats:
    """Keeps the large table in its own precision."""
    return (marginals @ by_level.astype(marginals.dtype)).astype(float)
