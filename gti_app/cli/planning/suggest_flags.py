"""The flags of `suggest`."""

import argparse

from gti_app.cli.flags import bound
from gti_app.cli.rate_flags import add_rates, share


def add_flags(parser: argparse.ArgumentParser) -> None:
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
