"""A panel's targets and a list's known risks, in words."""

from collections.abc import Iterable, Iterator, Mapping

from gti_app.bench.run.assay import Assay
from gti_app.bench.run.targets import Target
from gti_app.bench.words import as_stated, counted, describe_cutoff, describe_genes, joined


def by_target(texts: Mapping[str, Iterable[str]], *, always_named: bool = False) -> list[str]:
    """Each text once, after the targets that it is of, unless it is of them all."""
    owners: dict[str, list[str]] = {}
    for name, own in texts.items():
        for text in dict.fromkeys(own):
            owners.setdefault(text, []).append(name)
    return [
        text if len(names) == len(texts) and not always_named else f"{joined(names)}: {text}"
        for text, names in owners.items()
    ]


def describe_known(assay: Assay) -> Iterator[tuple[str, str]]:
    """An item and its text."""
    if assay.targets:
        yield "Targets", "; ".join(map(_describe_target, assay.targets))
    if assay.separate_wells:
        yield "Separate wells", f"each pool has one for {joined(assay.separate_wells)}"
    if risks := assay.risks:
        classes = ", ".join(f"{name} {as_stated(chance)}" for name, chance in risks.classes)
        yield "Known risks", f"from the column {risks.column!r}" + (f" ({classes})" if classes else "")


def _describe_target(target: Target) -> str:
    cutoffs, is_renamed = target.cutoffs_among(None), target.genes != (target.name,)
    channels = describe_genes(target.genes, target.genes_needed) if is_renamed else ""
    details = [
        "" if target.prevalence is None else as_stated(target.prevalence),
        describe_cutoff(cutoffs.target) if cutoffs else channels,
        f"control {target.control_channel}" if target.control_channel else "",
        counted(len(target.past_cts), "past Ct") if target.past_cts else "",
        f"positive control in {joined(target.positive_controls)}" if target.positive_controls else "",
    ]
    return f"{target.name} ({', '.join(filter(None, details))})" if any(details) else target.name
