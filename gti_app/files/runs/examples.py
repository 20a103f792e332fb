"""The runs that ship with the app. scripts/make_examples.py writes them."""

from pathlib import Path
from typing import NamedTuple

from gti_app._resources import resource
from gti_app.bench.run.run import Run
from gti_app.bench.run.terms import USUAL_MISSED_BY_PCR, Terms
from gti_app.files.runs.run_file import load_run
from gti_app.model import Bounds, Pcr, Rates
from gti_app.model.calls import BasisName


class Example(NamedTuple):
    file: str
    title: str

    def load(self) -> Run:
        return load_run(resource(f"examples/{self.file}.gti"))


# Ready-made, so that the window opens on a design without waiting for the planner or for galois.
NEW_RUNS: dict[str, Example] = {
    BasisName.RATES: Example("new-screening", "New run"),
    BasisName.BOUNDS: Example("new-run", "New run"),
}
FIRST_TERMS = Terms(rates=Rates(0.005, 0.0087, 0.005), pcr=Pcr(), max_missed=USUAL_MISSED_BY_PCR)
FIRST_BOUNDS = Bounds(2, 1, 1)

EXAMPLES = (
    Example("screening", "A screening in two rounds"),
    Example("compound-screen", "A compound screen"),
    Example("two-positives", "Two positives among 96"),
    Example("inhibitor-and-wrong-well", "An inhibitor and a wrong well"),
    Example("internal-control", "An inhibitor, seen by a control"),
    Example("too-many-positives", "More positives than planned"),
    Example("donors/donor-1", "A peptide library on six donors"),
)


def example_subjects(but: str) -> list[Path]:
    """The runs of the other donors."""
    paths = sorted(resource("examples/donors").glob("*.gti"))
    return [path for path in paths if path.stem != but.lower().replace(" ", "-")]
