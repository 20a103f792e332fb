"""The flags of the commands that plan. One that is not given is None, and leaves the assay's own."""

import argparse
from pathlib import Path

from gti_app._limits import MAX_WELLS
from gti_app._scheme_names import SCHEME_NAMES
from gti_app.cli.flags import add_assay, add_bounds, add_neighbours, add_saving, add_wells, bound
from gti_app.cli.pipetting.setup_flags import add_pipetting, add_robot, add_volumes
from gti_app.cli.rate_flags import SHARES, add_past_cts, add_prices, add_promise, add_rates, share
from gti_app.cli.readings.flags import add_cutoffs
from gti_app.cli.readings.table_flags import add_sample_list_flags
from gti_app.cli.target_flags import add_targets


def plan(parser: argparse.ArgumentParser) -> None:
    parser.epilog = SHARES
    _add_batch(parser, "also compare the pipettes and other limits on misses")
    parser.add_argument(
        "--control", choices=["none", "internal", "counter"], help="in the assay (default: none)"
    )
    add_rates(parser.add_argument_group("expected rates (Q and R default to 0)"))
    limits = parser.add_argument_group("limits")
    add_promise(limits)
    limits.add_argument("--max-pool-size", type=_limit, metavar="K", help="samples in one well (default: 32)")
    add_prices(parser)
    add_past_cts(parser)
    _add_bench(parser, pipette=True)
    add_sample_list_flags(parser)
    parser.add_argument(
        "--history",
        type=Path,
        metavar="FOLDER",
        help="the assay's past runs, to be told if they have drifted from it (default: those beside RUN.gti)",
    )


def design(parser: argparse.ArgumentParser) -> None:
    parser.epilog = SHARES
    _add_batch(parser, "also list what other designs cost")
    _add_guarantee(parser)
    parser.add_argument("--kind", choices=["yes-no", "signal"], help="of well (default: yes-no)")
    add_rates(parser.add_argument_group("expected rates, to be told how often they would break the bounds"))
    _add_bench(parser, pipette=False)
    add_sample_list_flags(parser)


def assay(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"Without -o it only shows the assay. {SHARES}"
    parser.add_argument("source", type=Path, nargs="?", metavar="RUN.gti|ASSAY", help="to start from")
    parser.add_argument("--name", help="default: the source's, or else the file's")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.gti-assay", help="the assay to write")
    parser.add_argument("--force", action="store_true", help="overwrite even another assay")
    parser.add_argument(
        "--keep-pools",
        action=argparse.BooleanOptionalAction,
        help="the run's samples and pools too, to test on many subjects (default: if it has a subject)",
    )
    parser.add_argument("--basis", choices=["bounds", "rates"], help="default: bounds, if it has any")
    _add_guarantee(parser)
    rates = parser.add_argument_group("a screening by rates")
    add_rates(rates)
    add_promise(rates)
    add_prices(parser)
    add_past_cts(parser)
    _add_bench(parser, pipette=True)
    add_cutoffs(parser)


def _add_batch(parser: argparse.ArgumentParser, alternatives: str) -> None:
    parser.add_argument("--samples", required=True, metavar="N|FILE", help="a number, or a sample list")
    add_assay(parser, "its settings, which the flags override")
    add_saving(parser, "the run to write", required=False)
    parser.add_argument("--dry-run", action="store_true", help="show the cost, and write nothing")
    parser.add_argument("--alternatives", action="store_true", help=alternatives)


def _add_bench(parser: argparse.ArgumentParser, *, pipette: bool) -> None:
    add_targets(parser)
    add_neighbours(parser)
    add_arrangement(parser)
    add_pipetting(parser, pipette=pipette)
    add_robot(parser)
    add_volumes(parser)


def _add_guarantee(parser: argparse.ArgumentParser) -> None:
    add_bounds(parser, positives_required=False)
    parser.add_argument(
        "--find", choices=["positives", "both"], help="both names the inhibitors too (default with a spike)"
    )
    parser.add_argument(
        "--control",
        choices=["none", "internal", "counter", "spike"],
        help="an internal control, a counter-screen, or a known positive to spike wells with (default: none)",
    )
    schemes = ["individual", *SCHEME_NAMES]
    parser.add_argument(
        "--scheme", choices=schemes, metavar="NAME", help=f"{', '.join(schemes)} (default: the fewest wells)"
    )
    limits = parser.add_argument_group("limits of the bench")
    for flag, letter, summary in (
        ("--max-pool-size", "K", "samples in one well"),
        ("--max-wells", "W", "too few for a guarantee gives an economy design"),
        ("--max-pools-per-sample", "P", "wells that one sample goes into"),
    ):
        limits.add_argument(flag, type=_limit, metavar=letter, help=summary)


def _limit(text: str) -> int:
    if not (text.isdecimal() and len(text) < 19 and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more, not {text!r}")
    return min(int(text), MAX_WELLS)  # no design comes near a higher limit


def add_arrangement(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the plates, and the wells reserved on every pool plate")
    group.add_argument("--plate", type=int, choices=[96, 384, 1536], help="wells (default: 96)")
    add_wells(group)
    group.add_argument(
        "--empty-edge", action=argparse.BooleanOptionalAction, help="put no pool in the outermost wells"
    )


def suggest(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Write a share or a risk as 0.01 or as 1%."
    parser.add_argument("--samples", type=bound, required=True, metavar="N", help="in the whole study")
    add_rates(parser.add_argument_group("expected rates (Q and R default to 0)"), with_error_rates=False)
    parser.add_argument(
        "--risk", type=share, metavar="X", help="acceptable chance of exceeding a bound (default: 5%%)"
    )
    parser.add_argument(
        "--risk-for",
        choices=["study", "batch"],
        default="study",
        help="the whole study (default), or each batch",
    )

    bench = parser.add_argument_group("the designs to consider, as for 'gti design'")
    bench.add_argument("--find", choices=["positives", "both"], help="default: both with a spike")
    bench.add_argument(
        "--control", choices=["none", "internal", "spike"], default="none", help="in the assay"
    )
    bench.add_argument("--max-pool-size", type=bound, metavar="K", help="at most K samples a pool")
    bench.add_argument("--max-wells", type=bound, metavar="W", help="at most W wells a batch")
    bench.add_argument("--max-pools-per-sample", type=bound, metavar="M", help="at most M pools a sample")

    own = parser.add_argument_group("bounds of your own, to be told their risk in one batch")
    own.add_argument("--positives", type=bound, metavar="D")
    own.add_argument("--inhibitors", type=bound, metavar="H")
    own.add_argument("--errors", type=bound, metavar="E")


COMMANDS = {
    "plan": ("plan a screening from the expected rates, and save it as a run", plan),
    "design": ("design pools with a guarantee, and save them as a run", design),
    "suggest": ("suggest bounds from the expected shares", suggest),
    "assay": ("write or show an assay: the settings of a test that is run again and again", assay),
}
