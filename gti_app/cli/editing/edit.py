"""`gti edit`"""

from argparse import Namespace
from pathlib import Path

from gti_app._errors import InputError
from gti_app.bench.editing import edits, mending, rules, words
from gti_app.bench.editing.late import with_late_samples
from gti_app.bench.pipetting.effort import Effort
from gti_app.bench.planning.cost import Cost
from gti_app.bench.planning.proofs import check_guarantee
from gti_app.bench.run.run import Run
from gti_app.bench.words import capitalised, percent
from gti_app.cli.output import answer, save_change
from gti_app.files.runs.run_file import load_run
from gti_app.files.samples.reader import read_samples
from gti_app.files.tables.rows import quoted
from gti_app.files.windows_paths import reachable
from gti_app.model import Progress
from gti_app.model.editing.rules import Keep


def execute(arguments: Namespace) -> None:
    before, progress = load_run(arguments.run), Progress()
    run = _edited(before, arguments, progress)
    if not run.basis.is_priced(run):
        run = run.basis.adopt(run, progress)
    guaranteed, promise = check_guarantee(run, progress)
    found = [] if guaranteed else mending.lookalikes_of(run, progress)
    lost = "" if guaranteed else " ".join([promise, mending.describe_lookalikes(run, found)]).strip()
    notes = run.samples.notes[len(before.samples.notes) :]
    side_effect = words.describe_side_effect(before, run)
    warnings = list(filter(None, [*notes, side_effect, lost, *words.edit_warnings(run), *run.plan.warnings]))
    changes = [f"{capitalised(change)}." for change in words.describe_edit(before, run)]
    is_changed = run != before
    path = save_change(before, run, arguments) if is_changed or arguments.output else arguments.run
    cost, effort, expected = Cost.of(run.first.design), Effort.of(run, run.first), run.plan.expected
    summary = {
        "guaranteed": guaranteed,
        "warnings": warnings,
        "changes": changes,
        "confused": [run.samples.names[sample] for sample in sorted(mending.confused_samples(found))],
        "samples": len(run.samples),
        "wells": cost.wells,
        "moves": effort.moves,
        "missed": expected.missed if expected else None,
        "file": str(path),
    }
    lines = [
        *changes,
        f"{cost.in_short}; {effort.sentence}.",
        f"Misses {percent(expected.missed)} of positives." if expected else "",
        promise if guaranteed else "",
        *(f"Warning: {warning}" for warning in warnings),
        "'gti edit --repair' looks for few changes that bring the guarantee back." if lost else "",
        f"Saved as {path}" if is_changed or arguments.output else "Nothing was changed.",
    ]
    answer(arguments, summary, filter(None, lines))


def _edited(run: Run, arguments: Namespace, progress: Progress) -> Run:
    if arguments.empty:
        run = edits.emptied(run)
    if (late := arguments.add_samples) is not None:
        is_count = late.isdecimal() and len(late) < 10
        samples = int(late) if is_count else read_samples(reachable(Path(late)), run.samples.shape)[0]
        run = with_late_samples(run, samples, progress)
    for name in arguments.drop_rule:
        run = rules.without_rules_on(run, _sample(run, name))
    for change, wells in ((edits.unblock, arguments.unblock), (edits.block, arguments.block)):
        for well in wells:
            run = change(run, edits.well_named(run, well))
    for text in arguments.move:
        source, target = (edits.well_named(run, name) for name in _pair("--move", text, "POOL=WELL"))
        run = edits.move(run, source, target)
    for flag, texts in (("--add", arguments.add), ("--remove", arguments.remove)):
        for text in texts:
            name, well = _pair(flag, text, "SAMPLE=POOL")
            run = edits.put(run, [_sample(run, name)], edits.well_named(run, well), into=flag == "--add")
    for keep in Keep:
        for text in getattr(arguments, keep):
            names = [text] if run.samples.find(text) is not None else map(str.strip, text.split(","))
            run = rules.with_rule(run, keep, [_sample(run, name) for name in names], progress)
    if arguments.redesign:
        run = edits.redesigned(run, progress)
    return mending.repaired(run, progress) if arguments.repair else run


def _pair(flag: str, text: str, form: str) -> tuple[str, str]:
    left, _, right = text.rpartition("=")
    if not (left and right):
        raise InputError(f"{flag} takes {form}, not {quoted(text)}")
    return left, right


def _sample(run: Run, name: str) -> int:
    if (sample := run.samples.find(name)) is None:
        raise InputError(f"the run has no sample {quoted(name)}")
    return sample
