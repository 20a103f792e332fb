"""The figures of the paper's Simulation section. Its curves run along h = 0.2d, so two axes suffice."""

from dataclasses import replace

from gti_app.bench.paper.comparison import Amount, Quantity, Sweep, by_formula
from gti_app.model.need import Find


def _figure(find: Find, quantity: Quantity, errors: int, power: int = 32) -> Sweep:
    return Sweep(
        find, quantity, "d", 2**power, 16, Amount(0.2, True), Amount(errors, True), with_direct=False
    )


FIGURES = {
    "1": _figure(Find.POSITIVES, Quantity.TESTS, 0),
    "2": _figure(Find.POSITIVES, Quantity.TESTS, 100),
    "3": _figure(Find.POSITIVES, Quantity.DECODING, 0),
    "4": _figure(Find.POSITIVES, Quantity.DECODING, 100),
    "5": _figure(Find.BOTH, Quantity.TESTS, 0),
    "6": _figure(Find.BOTH, Quantity.TESTS, 10),
    "7": _figure(Find.BOTH, Quantity.TESTS, 100),
    "8a": _figure(Find.BOTH, Quantity.DECODING, 0),
    "8b": _figure(Find.BOTH, Quantity.DECODING, 0, power=66),
    "9a": _figure(Find.BOTH, Quantity.DECODING, 100),
    "9b": _figure(Find.BOTH, Quantity.DECODING, 100, power=61),
}
# Where the paper's text says that its scheme costs less than Chang's all along the figure.
_SAID_TO_WIN = ("2", "3", "4", "6", "8b", "9b")


def contradiction(sweep: Sweep) -> str:
    """Empty unless this is a figure whose formulas say otherwise than the paper's text."""
    sweep = replace(sweep, with_direct=False)
    number = next((number for number in _SAID_TO_WIN if FIGURES[number] == sweep), None)
    if not number:
        return ""
    counts_tests = sweep.quantity is Quantity.TESTS
    costs = {
        (point.scheme, point.setting.d): (point.tests if counts_tests else point.steps) or 0
        for point in by_formula(sweep)
    }
    papers, changs = sweep.schemes[:2]
    ratios = {each.d: costs[papers, each.d] / costs[changs, each.d] for each in sweep.settings}
    wins = [d for d, ratio in ratios.items() if ratio < 1]
    if len(wins) == len(ratios):
        return ""
    if not wins:
        truth = f"cost at least {min(ratios.values()):.1f} times as much"
    elif len(wins) == 1:
        truth = f"do so only at d = {wins[0]:,}"
    else:
        truth = f"do so only from d = {wins[0]:,} to {wins[-1]:,}"
    claim = "takes fewer tests" if counts_tests else "always decodes faster"
    return (
        f"Figure {number} contradicts the paper's text, which says that its scheme {claim} than Chang's. "
        f"The paper's formulas, with every constant taken as 1, make it {truth}."
    )
