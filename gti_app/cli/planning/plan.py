"""`gti plan`"""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice

from gti_app.bench.pipetting.effort import Effort, describe_timings
from gti_app.bench.planning import plan_words
from gti_app.bench.planning.cost import Cost, Option
from gti_app.bench.planning.methods import COLUMNS, methods, trade
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import Terms
from gti_app.bench.words import as_stated, percent
from gti_app.cli.history.learning import drift_warnings
from gti_app.cli.output import aligned, answer, save_unless_it_loses_results
from gti_app.cli.planning._assay_given import new_batch
from gti_app.model import Progress
from gti_app.model.calls import BasisName
from gti_app.model.screening.comparison import Compared
from gti_app.model.screening.plan import TradePoint
from gti_app.model.screening.settings import Method

_MOST_SAMPLES_TO_PLAN_AGAIN = 2_000  # for each other pipette, unasked


def execute(arguments: Namespace) -> None:
    request, run, notes = new_batch(arguments, BasisName.RATES)
    terms, first = run.assay.terms, Cost.of(run.first.pooling).times(run.assay.replicates)
    assert terms and run.plan.expected
    notes += drift_warnings(run, arguments)
    if not arguments.dry_run:
        save_unless_it_loses_results(run, arguments)

    has_time = arguments.alternatives or (
        not (arguments.json or terms.pcr) and first.samples <= _MOST_SAMPLES_TO_PLAN_AGAIN
    )
    batches = methods(request, terms, Progress())
    rows = [row for batch in islice(batches, None if has_time else 1) for row in batch]
    points = [TradePoint(terms.max_missed, run.plan.expected.missed, run.plan.expected.wells)]
    if terms.pcr or arguments.alternatives:  # each point takes a plan of its own
        others = (each for each in trade(request, terms, Progress()) if each.max_missed != terms.max_missed)
        points = sorted([*points, *others], reverse=True)
    warnings = [*notes, *run.plan.warnings]
    summary = {
        "samples": first.samples,
        **first.figures,
        **Effort.of(run, run.first).figures,
        "pooling_pays": first.largest_pool > 1,
        "expected": asdict(run.plan.expected),
        "alternatives": [_for_scripts(alternative) for alternative, _ in rows],
        "diluted_out": plan_words.dilution_shares(terms),
        "trade_off": [point._asdict() for point in points],
        "warnings": warnings,
    }
    lines = list(_lines(run, terms, [option for _, option in rows], warnings))
    if len(points) > 1:
        rows_of_trade = (
            (as_stated(limit), percent(missed), f"{wells:,.0f}") for limit, missed, wells in points
        )
        lines += ["", *aligned(("--max-missed", "Missed", "Wells"), rows_of_trade)]
    if not arguments.dry_run:
        lines += [
            "",
            f"Saved as {arguments.output}",
            "Pipette it from 'gti export', then read it with 'gti decode -o'.",
        ]
    answer(arguments, summary, lines)


def _for_scripts(alternative: Compared) -> dict[str, object]:
    return {
        "method": "plan" if alternative.method is Method.BEST else alternative.method,
        "pipette": alternative.pipette,
        "max_pool_size": alternative.largest_pool,
        "keeps_promise": alternative.keeps_promise,
        "expected": asdict(alternative.expected),
    }


def _lines(run: Run, terms: Terms, rows: list[Option], warnings: list[str]) -> Iterator[str]:
    yield plan_words.headline(run)
    yield from plan_words.describe_plan(run, terms)
    yield run.basis.describe()
    yield ""
    yield from aligned(COLUMNS, (row.cells for row in rows))
    yield ""
    yield f"{plan_words.describe_prices(terms)} {describe_timings(run.pipetting)}"
    if terms.dilution:
        yield ""
        yield from aligned(plan_words.DILUTION_COLUMNS, plan_words.dilution_rows(terms))
    for warning in warnings:
        yield f"\nWarning: {warning}"
