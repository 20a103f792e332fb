"""What `gti decode` says of a screening."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

from gti_app.bench.answers import call_words
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.reasons import reasons_for
from gti_app.bench.answers.standing import Next, standing
from gti_app.bench.planning.learnt import describe_learnt, offered_terms, shares_found
from gti_app.bench.planning.plan_words import describe_pcr
from gti_app.bench.readings.reading_words import describe_judging
from gti_app.bench.run.calls import Calls, SampleChances
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import call_name
from gti_app.cli.output import aligned
from gti_app.model import Call

_LISTED = (Call.POSITIVE, Call.INHIBITOR_AND_POSITIVE, Call.INHIBITOR, Call.UNDETERMINED)
_MOST_OPEN = 40
_STEPS = {
    Next.NEXT_ROUND: "adds the next round",
    Next.RETEST: "adds a well for each open sample",
    Next.DILUTED_RETEST: "adds the diluted retest",
}


def screening_summary(run: Run, terms: Terms, calls: Calls, chances: SampleChances) -> dict[str, object]:
    offered, shares = offered_terms(run, calls), shares_found(run, calls)
    by_name = zip(run.samples.names, chances.positive.tolist(), chances.inhibitor.tolist(), strict=True)
    return {
        "rates": asdict(terms.rates),
        "round": len(run.round_starts),
        "rounds": terms.rounds,
        "finished": calls.is_finished,
        "probabilities": {
            name: {"positive": positive, "inhibitor": inhibitor}
            for name, positive, inhibitor in sorted(by_name, key=lambda each: -round(each[1], 4))
        },
        "prevalence": shares["positives"]._asdict(),
        "inhibitor_share": shares["inhibitors"]._asdict() if "inhibitors" in shares else None,
        "next_rates": asdict(offered.rates) if offered else None,
    }


def screening_lines(run: Run, calls: Calls, chances: SampleChances, arguments: Namespace) -> Iterator[str]:
    cleared = call_words.describe_cleared(calls) or "nobody"
    yield f"{run.basis.describe_round(run, calls)}. Cleared: {cleared}."
    if suspects := call_words.describe_suspects(run, calls):
        yield suspects
    yield " ".join(filter(None, [run.basis.describe(), run.basis.describe_misses(run)]))
    if run.assay.terms and run.assay.terms.pcr:
        yield describe_pcr(run.assay.terms.pcr, calls)
    yield from describe_judging(run.latest) or describe_judging(run.first)
    yield from _table(run, calls, chances)
    yield from _whats_next(run, calls, arguments)


def _table(run: Run, calls: Calls, chances: SampleChances) -> Iterator[str]:
    listed = {call: [] if run.invalid_stages else calls.samples_called(call) for call in _LISTED}
    still_open = sorted(
        listed[Call.UNDETERMINED], key=lambda sample: -round(float(chances.positive[sample]), 4)
    )
    listed[Call.UNDETERMINED] = still_open[:_MOST_OPEN]
    answer = Answer(run, calls)
    reasons = reasons_for(answer)
    rows = [
        (
            run.samples.names[sample],
            call_name(run, call),
            *answer.chance_texts(sample),
            reasons.of(sample),
        )
        for call, samples in listed.items()
        for sample in samples
    ]
    if rows:
        yield ""
        yield from aligned(("Sample", "Call", "Positive", "Inhibitor", "Why"), rows)
    if len(still_open) > _MOST_OPEN:
        yield f"{len(still_open) - _MOST_OPEN:,} more are undetermined; --json lists them all"


def _whats_next(run: Run, calls: Calls, arguments: Namespace) -> Iterator[str]:
    if learnt := describe_learnt(run, calls):
        yield f"\n{learnt}"
    if offered := offered_terms(run, calls):
        positives, inhibitors = offered.rates.prevalence, offered.rates.inhibitor_rate
        yield f"For the next plan: --prevalence {positives:g} --inhibitor-rate {inhibitors:g}"
    action, is_saved = standing(run, calls).next, arguments.output or not arguments.results
    path = (arguments.output or arguments.design) if is_saved else "RUN.gti"
    first = "" if is_saved else "save these results with -o RUN.gti; then "
    if action is Next.REPORT:
        yield f"\nNext: {first}'gti export {path} --format report -o report.pdf' writes the report."
    elif action is Next.REPEAT:
        yield (
            f"\nNext: {first}'gti retest {path} --repeat' adds the repeat. Or decode with "
            "--accept-plate REASON."
        )
    elif action in _STEPS:
        yield f"\nNext: {first}'gti retest {path}' {_STEPS[action]}."
