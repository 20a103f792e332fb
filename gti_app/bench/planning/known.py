"""What a lab knows beyond its rates, for the planner and the calls: its targets, or each sample's risk."""

from collections.abc import Iterator
from dataclasses import replace

from gti_app._errors import InputError
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.plates import Layout
from gti_app.model.screening.settings import Settings, TargetRates


def with_known(settings: Settings, assay: Assay, samples: Layout) -> Settings:
    usual, pcr = settings.rates.prevalence, settings.pcr
    targets = tuple(
        TargetRates(
            target.name,
            usual if target.prevalence is None else target.prevalence,
            replace(pcr, past_cts=target.past_cts) if pcr and target.past_cts else None,
        )
        for target in assay.targets
    )
    settings = replace(settings, targets=targets, is_signal=assay.is_signal, neighbours=assay.neighbours)
    first = settings.by_target[0]
    risks = assay.risks.chances(samples, first.rates.prevalence) if assay.risks else None
    if not risks or set(risks) == {first.rates.prevalence}:
        return settings
    if len(targets) > 1:
        raise InputError("a column of risks does not say which target they are of, so a panel cannot use it")
    return replace(first, risks=risks)


def describe_unused_risks(assay: Assay, samples: Layout) -> Iterator[str]:
    if assay.risks and not assay.risks.column_of(samples):
        yield f"The samples have no column {assay.risks.column!r}, so all are taken to be at the usual risk."
    elif assay.risks and assay.pipetting.pipette.heads:
        yield "Several channels pool whole columns, whatever their risks. One channel can pool by risk."
