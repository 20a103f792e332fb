"""The targets of a panel. They share a run's pools, and each sees the run as if it were the only one."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from gti_app._errors import InputError
from gti_app._limits import MAX_NAME_LENGTH, MAX_TARGETS, refuse_past
from gti_app.bench.run.bench_work import Control
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Cutoffs, Readout
from gti_app.bench.run.terms import Terms
from gti_app.model import Result
from gti_app.model.rates import is_number
from gti_app.model.screening.settings import Dilution

# A well is negative for the panel only if it is so for every target.
_PRECEDENCE = (Result.POSITIVE, Result.INHIBITED, Result.UNREAD, Result.NEGATIVE)


@dataclass(frozen=True)
class Target:
    """Whatever it leaves open is as the assay has it."""

    name: str
    prevalence: float | None = None
    channels: tuple[str, ...] = ()  # one for each gene; without any, the channel bears the target's name
    genes_needed: int = 1  # for a well to be positive
    control_channel: str = ""
    cutoffs: Cutoffs | None = None  # the three fields above say which channels they judge
    past_cts: tuple[float, ...] = ()
    positive_controls: tuple[str, ...] = ()  # those of the assay's wells that hold it and not every target

    def __post_init__(self) -> None:
        if not (self.name.strip() and self.name.isprintable()):
            raise InputError("a target needs a name, on one line")
        refuse_past(MAX_NAME_LENGTH, len(self.name), "characters for a target's name")
        if self.prevalence is not None and not (is_number(self.prevalence) and 0 <= self.prevalence <= 1):
            raise InputError(f"the prevalence of {self.name} must be from 0 to 100%, not {self.prevalence}")
        if len({*self.genes, self.control_channel}) <= len(self.genes):
            raise InputError(f"{self.name} has a channel twice, or one without a name")
        if not 1 <= self.genes_needed <= len(self.genes):
            raise InputError(
                f"{self.name} cannot need {self.genes_needed} genes, as it has only {', '.join(self.genes)}"
            )

    @property
    def genes(self) -> tuple[str, ...]:
        return self.channels or (self.name,)

    def cutoffs_among(self, shared: Cutoffs | None) -> Cutoffs | None:
        if not (cutoffs := self.cutoffs or shared):
            return None
        first, *others = self.genes
        target = replace(
            cutoffs.target,
            channel=first,
            other_genes=tuple(others),
            genes_needed=self.genes_needed if others else 0,
        )
        control = cutoffs.control or (shared.control if shared else None)
        control = control and replace(control, channel=self.control_channel or control.channel)
        return replace(cutoffs, target=target, control=control)

    def cut_off_at(self, value: float, shared: Cutoffs | None) -> Self:
        cutoffs = self.cutoffs_among(shared) or Cutoffs(Cutoff(self.genes[0], Side.BELOW, value))
        return replace(self, cutoffs=replace(cutoffs, target=replace(cutoffs.target, value=value)))

    def read_by(self, cutoffs: Cutoffs) -> Self:
        """For the next plate."""
        return replace(
            self,
            channels=cutoffs.target.channels,
            genes_needed=cutoffs.target.genes_needed or 1,
            control_channel=cutoffs.control.channel if cutoffs.control else "",
            cutoffs=cutoffs,
        )

    def terms_among(self, shared: Terms) -> Terms:
        terms, rates = shared, shared.rates
        if self.prevalence is not None:
            prevalence = min(self.prevalence, 1 - rates.inhibitor_rate)
            terms = replace(terms, rates=replace(rates, prevalence=prevalence))
        if self.past_cts and terms.pcr:
            return replace(terms, pcr=replace(terms.pcr, past_cts=self.past_cts))
        if self.past_cts and terms.dilution:
            return replace(terms, dilution=Dilution(self.past_cts, terms.dilution.cutoff))
        return terms


def refuse_clashes(targets: Collection[Target]) -> None:
    refuse_past(MAX_TARGETS, len(targets), "targets")
    names, owners = set[str](), dict[str, str]()
    for target in targets:
        if target.name.casefold() in names:
            raise InputError(f"there are two targets called {target.name}")
        names.add(target.name.casefold())
        for gene in target.genes:
            if owners.setdefault(gene, target.name) != target.name:
                raise InputError(f"channel {gene!r} cannot show both {owners[gene]} and {target.name}")


class TargetReads(NamedTuple):
    """What one stage says of one target."""

    wells: Mapping[Place, Result] = {}  # its pools and its own controls
    readout: Readout | None = None

    @property
    def has_results(self) -> bool:
        return any(self.wells.values())


def result_for_all(place: Place, reads: Iterable[TargetReads]) -> Result:
    results = (each.wells.get(place, Result.UNREAD) for each in reads)
    return min(results, key=_PRECEDENCE.index, default=Result.UNREAD)


def control_for_all(control: Control, reads: Iterable[TargetReads]) -> Control:
    """At its worst, among the targets that were read and that it serves."""
    place = control.place
    own = (control._replace(result=r.wells[place]) for r in reads if r.has_results and place in r.wells)
    unread = control._replace(result=Result.UNREAD)
    return min(own, key=lambda each: (not each.fault, bool(each.result)), default=unread)
