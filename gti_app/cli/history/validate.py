"""`gti validate`"""

from argparse import Namespace

from gti_app.bench.history import validation_words as words
from gti_app.bench.history.validated_assay import validated
from gti_app.bench.history.validation import PassingLimits, SizeFigures, validate
from gti_app.cli.flags import given
from gti_app.cli.output import aligned, answer
from gti_app.files.assays.assay_file import load_assay, save_assay
from gti_app.files.exports.history import export_validation
from gti_app.files.history.pairs import read_pairs
from gti_app.model import Progress


def execute(arguments: Namespace) -> None:
    pairs = read_pairs(arguments.pairs, Progress(), empty_is_no_signal=arguments.empty == "no-signal")
    criteria = PassingLimits(**given(arguments, least_found="min_found", most_invalid="max_invalid"))
    validation = validate(pairs, arguments.positive_below, criteria)
    warnings, done = list(words.warnings(validation)), []
    updated = validated(load_assay(arguments.update_assay), validation) if arguments.update_assay else None
    if arguments.output:
        warnings += export_validation(validation, arguments.output, arguments.paper, Progress())
        done.append(f"Saved as {arguments.output}")
    if updated:
        save_assay(updated[0], arguments.update_assay)
        done.append(f"{updated[1]} Saved as {arguments.update_assay}")
    summary = {
        "pools": [_for_scripts(figures, criteria) for figures in validation.sizes],
        "largest_passing": validation.largest_passing,
        "warnings": warnings,
    }
    lines = [
        *(words.headline(validation), words.describe_criteria(validation), ""),
        *aligned(words.COLUMNS, words.size_rows(validation)),
        *("", words.ABOUT_COLUMNS),
        *(f"Note: {warning}" for warning in warnings),
        *done,
    ]
    answer(arguments, summary, lines)


def _for_scripts(figures: SizeFigures, criteria: PassingLimits) -> dict[str, object]:
    names = ("size", "positives", "found", "shift", "expected_shift", "scatter", "weak", "invalid")
    return {
        **{name: getattr(figures, name) for name in names},
        "share": figures.share._asdict() if figures.share else None,
        "passes": figures.passes(criteria),
    }
