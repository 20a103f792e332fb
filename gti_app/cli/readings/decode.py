"""`gti decode`"""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import chain

from gti_app.bench.answers import call_words
from gti_app.bench.answers.answer import Answer
from gti_app.bench.answers.chances import Chances
from gti_app.bench.answers.widenings import changed_samples
from gti_app.bench.readings.reading_words import describe_judging
from gti_app.bench.record import recorded
from gti_app.bench.run.calls import Calls
from gti_app.bench.run.run import Run
from gti_app.cli.assumptions import basis_given
from gti_app.cli.output import answer, save_unless_it_loses_results
from gti_app.cli.readings._inputs import given_run, of_subject_given, with_results
from gti_app.cli.readings._panel import panel_lines, panel_summary
from gti_app.cli.readings._screening import screening_lines, screening_summary
from gti_app.cli.readings.chances import chance_lines, chance_summary, chance_warnings, chances_if_asked
from gti_app.cli.readings.epitopes import epitope_lines, epitopes_for_scripts
from gti_app.files.runs.run_file import is_run_file
from gti_app.model import Bounds, Call, Decoding, Progress, Status


def execute(arguments: Namespace) -> None:
    before, notes = given_run(arguments)
    before = of_subject_given(before, arguments)
    run = with_results(before, arguments)
    run = basis_given(run, arguments, is_bare=not is_run_file(arguments.design)).adopt(run, Progress())
    chances = chances_if_asked(run, arguments)
    if arguments.output:
        save_unless_it_loses_results(recorded(before, run, "decode"), arguments)
    calls = run.call(time_limit=arguments.time_limit)
    found = Answer(run, calls, chances)
    warnings = list(dict.fromkeys(notes + found.warnings))
    if chances:
        calls = replace(calls, retest=tuple(chances.ranked(calls.retest)))
        warnings += chance_warnings(run, calls, chances)
    proof, headline = calls.proof, f"{run.subject}: {found.headline}" if run.subject else found.headline
    summary = {
        "basis": run.basis.name,
        **({"subject": run.subject} if run.subject else {}),
        **_summary(run, calls, run.assay.bounds),
        "calls": dict(zip(run.samples.names, calls.by_sample, strict=True)),
        **panel_summary(found),
        "retest": [run.samples.names[sample] for sample in calls.retest],
        "sample_results": dict(zip(run.samples.names, found.results, strict=True)),
        "warnings": warnings,
        "epitopes": epitopes_for_scripts(found),
        "results": dict(zip(run.pools.names, run.results, strict=True)),
        "alternatives": [_alternative(run, proof, other) for other in proof.alternatives] if proof else [],
        **(chance_summary(run, chances) if chances else {}),
    }
    if (terms := run.assay.terms) and calls.chances:
        summary |= screening_summary(run, terms, calls, calls.chances)
        lines = screening_lines(run, calls, calls.chances, arguments)
    else:
        lines = _lines(run, calls, chances)
    answer(
        arguments,
        summary,
        chain(
            [headline],
            panel_lines(found),
            epitope_lines(found),
            lines,
            (f"\nWarning: {warning}" for warning in warnings),
        ),
    )


def _summary(run: Run, calls: Calls | Decoding, bounds: Bounds | None) -> dict[str, object]:
    return {
        "status": calls.status,
        "bounds": asdict(bounds) if bounds else None,
        "suspect_wells": [run.pools.names[pool] for pool in calls.suspect_wells],
    }


def _alternative(run: Run, proof: Decoding, other: Decoding) -> dict[str, object]:
    changed = changed_samples(proof, other)
    return {
        **_summary(run, other, other.bounds),
        "changed_calls": {run.samples.names[sample]: other.calls[sample] for sample in changed},
    }


def _lines(run: Run, calls: Calls, chances: Chances | None) -> Iterator[str]:
    if calls.status is not Status.NO_EXPLANATION:
        yield from filter(
            None, [call_words.describe_cleared(calls), call_words.describe_suspects(run, calls)]
        )
        yield f"Assuming {run.basis.assumption}"
    yield from describe_judging(run.first)
    if run.invalid_stages:
        yield "\nRepeat the plate with 'gti retest --repeat', or accept it with --accept-plate REASON."
        return
    listed = {
        "Positive": calls.samples_called(Call.POSITIVE),
        "Both inhibitor and positive": calls.samples_called(Call.INHIBITOR_AND_POSITIVE),
        "Inhibitor (dilute before the retest)": calls.samples_called(Call.INHIBITOR),
        "Retest, likeliest first" if chances else "Retest": calls.retest,
    }
    for title, samples in listed.items():
        if samples:
            yield f"\n{title}: {', '.join(run.samples.names[sample] for sample in samples)}"
    if chances:
        yield from chance_lines(run, chances)
