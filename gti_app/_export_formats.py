"""What a run can be exported as. It imports nothing heavy, because `gti --help` lists it."""

from dataclasses import dataclass
from typing import NamedTuple

from gti_app._robots import Robot


class Format(NamedTuple):
    title: str
    suffix: str
    summary: str
    uses_volumes: bool = False
    uses_paper: bool = False
    is_of_one_stage: bool = True  # the first plates or one follow-up, not the whole run


FORMATS = {
    "checklist": Format("Pipetting checklist", ".pdf", "Every move, to tick off.", True, True),
    "maps": Format("Plate maps", ".pdf", "What sits in each well of each plate.", uses_paper=True),
    **{
        file.name: Format(file.title, file.suffix, file.summary, uses_volumes=True)
        for robot in reversed(Robot)
        if (file := robot.traits.file)
    },
    "plan": Format("List of transfers", ".csv", "Source, destination, volume and move.", uses_volumes=True),
    "setup": Format("Plate set-up list", ".csv", "Well and pool name, for the reader or cycler."),
    "report": Format(
        "Report", ".pdf", "The calls with their evidence.", uses_paper=True, is_of_one_stage=False
    ),
    "workbook": Format("Report as a workbook", ".xlsx", "A sheet for each table.", is_of_one_stage=False),
    "tables": Format("Report as CSV", ".csv", "Its tables, one below the other.", is_of_one_stage=False),
    "calls": Format("Calls", ".csv", "A row for each sample.", is_of_one_stage=False),
    "calls-by-target": Format(
        "Calls by target", ".csv", "A row for each sample and target.", is_of_one_stage=False
    ),
    "matrix": Format("Design as a matrix", ".csv", "0 and 1, as really pipetted."),
    "results": Format("Results", ".csv", "The pool,result table; blank until the plate is read."),
}

PAPERS = {"a4": "A4", "letter": "Letter"}


@dataclass(frozen=True, kw_only=True)
class Options:
    follow_up: int | None = None  # 0 is the first plates, and None the latest
    paper: str = "a4"


USUAL_OPTIONS = Options()
