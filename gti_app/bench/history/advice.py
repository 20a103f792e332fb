"""What an assay's past batches say of its next one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from gti_app._errors import InputError
from gti_app.bench.history.entries import RunEntry
from gti_app.bench.history.trends import ControlChart, control_charts
from gti_app.bench.planning.learnt import Learnt, learn, seen_in
from gti_app.bench.planning.request import Request
from gti_app.bench.planning.screening_plan import plan_to_go_on
from gti_app.bench.record import first_read
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import as_stated, counted, describe_rates, percent
from gti_app.model import Progress

_LEAST_FACTOR = 1.3  # a rate that is nearer than this hardly changes a plan
_RECENT_RUNS, _LEAST_CYCLES = 5, 0.5  # of a drifting control


class BatchAdvice(NamedTuple):
    sentences: tuple[str, ...] = ()
    terms: Terms | None = None  # to plan by instead


def learnt_by(assay: Assay, entries: Sequence[RunEntry]) -> Learnt | None:
    """Runs without an assay's name may be of any test, so they teach none."""
    own = _runs_of(assay, entries)
    seen = [entry.seen for entry in own if entry.seen]
    if not (assay.terms and seen):
        return None
    learnt, controls = learn(assay.terms, seen), _recent([entry.internal_control_ct for entry in own])
    pcr = learnt.terms.pcr
    if pcr and pcr.control_ct and len(controls) == _RECENT_RUNS:
        terms = replace(learnt.terms, pcr=replace(pcr, control_ct=round(fmean(controls), 1)))
        return learnt._replace(terms=terms)
    return learnt


def with_learnt(assay: Assay, terms: Terms) -> Assay:
    """It takes the rates and the Cts, and keeps its own limits and prices."""
    own = assay.terms or terms
    learnt = replace(own, rates=terms.rates, pcr=terms.pcr if own.pcr and terms.pcr else own.pcr)
    return replace(assay, basis=assay.basis.with_terms(learnt))


def describe_offer(learnt: Learnt) -> str:
    subject = (
        "The latest batch suggests" if learnt.batches == 1 else f"The last {learnt.batches:,} batches suggest"
    )
    cts = f", and past Cts from {counted(learnt.cts, 'positive')}" if learnt.cts else ""
    return f"{subject} {describe_rates(learnt.terms.rates)}{cts}."


def advice_after(run: Run, calls: Calls, entries: Sequence[RunEntry]) -> BatchAdvice:
    """For a finished screening, which may or may not be among the `entries` yet."""
    terms, seen, began = run.assay.terms, seen_in(run, calls), first_read(run)
    if not (terms and seen and calls.chances):
        return BatchAdvice()
    earlier = [e.seen for e in _runs_of(run.assay, entries) if e.seen and began and e.day < began]
    learnt = learn(terms, [*earlier, seen])
    return BatchAdvice((describe_offer(learnt),), learnt.terms)


def advice_before(run: Run, entries: Sequence[RunEntry], progress: Progress) -> BatchAdvice:
    """For a new plan. Nothing, unless the batches have drifted from the assay."""
    own, stated, learnt = _runs_of(run.assay, entries), run.assay.terms, learnt_by(run.assay, entries)
    controls = [text for chart in control_charts(own) for text in _control_drift(chart)]
    if not (stated and learnt and (drifts := list(_drifts(stated, learnt)))):
        return BatchAdvice(tuple(controls))
    last = max(entry.day for entry in own if entry.seen)
    lead = f"Up to {last:%Y-%m-%d}, the latest batches had"
    sentences = [f"{lead if not at else 'They had'} {drift}." for at, drift in enumerate(drifts)]
    return BatchAdvice((*sentences, *_saving(run, learnt.terms, progress), *controls), learnt.terms)


def _runs_of(assay: Assay, entries: Sequence[RunEntry]) -> list[RunEntry]:
    return [entry for entry in entries if assay.name and entry.assay == assay.name]


def _recent(cts: Sequence[float | None]) -> list[float]:
    return [ct for ct in cts if ct][-_RECENT_RUNS:]


def _drifts(stated: Terms, learnt: Learnt) -> Iterator[str]:
    for name, found, rate in (
        ("positives", learnt.prevalence, stated.rates.prevalence),
        ("inhibitors", learnt.inhibitors, stated.rates.inhibitor_rate),
    ):
        is_near = found and rate / _LEAST_FACTOR <= found.value <= rate * _LEAST_FACTOR
        if found and not is_near and not found.low <= rate <= found.high:
            interval = f"{percent(found.low)} to {percent(found.high)}"
            yield f"{percent(found.value)} {name} ({interval}), where the assay expects {as_stated(rate)}"
    was, now = (terms.pcr.control_ct if terms.pcr else None for terms in (stated, learnt.terms))
    if was and now and abs(now - was) > _LEAST_CYCLES:
        yield f"an internal control at Ct {now:g}, where the assay expects {was:g}"


def _control_drift(chart: ControlChart) -> Iterator[str]:
    """The latest runs are held against lines that they had no part in."""
    files = list(dict.fromkeys(entry.file for entry, _ in chart.points))[-_RECENT_RUNS:]
    before = ControlChart.of(chart.name, [point for point in chart.points if point[0].file not in files])
    now = fmean(ct for entry, ct in chart.points if entry.file in files)
    if before.mean is not None and abs(now - before.mean) > max(2 * before.sd, _LEAST_CYCLES):
        yield (
            f"The {chart.name.lower()} averaged Ct {now:.1f} in the last {_RECENT_RUNS} runs, against "
            f"{before.mean:.1f} at first; check the reagents."
        )


def _saving(run: Run, terms: Terms, progress: Progress) -> Iterator[str]:
    """Both first rounds are priced in the same way, and at the new rates."""
    if not run.plan.expected:
        return
    try:
        better = Request.behind(run).with_settings(basis=run.basis.with_terms(terms)).planned(progress)
    except InputError as error:
        yield f"At those rates, {error}."
        return
    old, new = (plan_to_go_on(each, terms, progress).expected for each in (run, better))
    if not (old and new):
        return
    if old.missed > max(terms.max_missed, new.missed):
        yield (
            f"These pools would then miss {percent(old.missed)} of positives. A new plan would miss "
            f"{percent(new.missed)}, and take about {new.wells:,.0f} wells in place of {old.wells:,.0f}."
        )
    elif round(old.price - new.price) > 0:
        yield (
            f"At those rates a new plan would take about {new.wells:,.0f} wells in place of "
            f"{old.wells:,.0f}, and cost about {old.price - new.price:,.0f} less a batch."
        )
    else:
        yield "A new plan would cost no less, but its calls and figures would rest on the right rates."
