"""The flags that say how a lab pipettes, for every command that takes them.

A flag that is not given is None, and leaves the run's or the assay's own.
"""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from gti_app._robots import DROPLETS, Robot
from gti_app.cli.flags import given, number_type
from gti_app.cli.rate_flags import share

if TYPE_CHECKING:
    from gti_app.bench.run.bench_work import Volumes
    from gti_app.bench.run.pipetting_setup import PipettingSetup

_TIMINGS = {
    "tip_change": "to pick tips up and drop them",
    "draw": "to aspirate",
    "dispense": "to dispense",
    "shot": "for a transfer by an Echo",
}
_MICROLITRES = "MICROLITRES"
_microlitres = number_type(
    lambda value: 0 <= value <= 1_000_000, "microlitres from 0 to 1,000,000, such as 2.5"
)
_seconds = number_type(lambda value: 0 <= value <= 3_600, "seconds from 0 to 3,600")


def add_pipetting(parser: argparse.ArgumentParser, *, pipette: bool = False) -> None:
    group = parser.add_argument_group("pipetting (the usual timings are an OT-2's)")
    if pipette:
        group.add_argument(
            "--pipette",
            choices=("single", "8", "8+12"),
            help="its channels: 8 move whole columns, and 12 whole rows",
        )
    group.add_argument(
        "--tips",
        choices=("each-transfer", "each-sample"),
        help="a fresh tip for each transfer (the usual), or one that draws once for all of a sample's pools",
    )
    for name, summary in _TIMINGS.items():
        flag = f"--{name.replace('_', '-')}-time"
        group.add_argument(flag, type=_seconds, metavar="SECONDS", help=summary)


def add_volumes(parser: argparse.ArgumentParser) -> None:
    volumes = parser.add_argument_group("volumes (default: the run's own, or else usual ones that work)")
    for flag, summary in {
        "--volume": "of a sample, in each of its pools",
        "--well-volume": "what a pool's well can hold",
        "--sample-volume": "what there is of each sample",
        "--dead-volume": "what must stay behind in a sample's well",
        "--final-volume": "of every well: a pool's samples share it, and a single retest gives it all",
        "--assay-volume": "of a well when it is read, for the final concentration and the share of solvent",
    }.items():
        volumes.add_argument(flag, type=_microlitres, metavar=_MICROLITRES, help=summary)
    volumes.add_argument(
        "--top-up",
        type=_microlitres,
        nargs="?",
        const=True,
        metavar=_MICROLITRES,
        help="add diluent to every pool, up to this or to the largest pool's volume",
    )
    volumes.add_argument("--stock", metavar="CONCENTRATION", help="of the samples, such as 10mM or 2mg/mL")
    volumes.add_argument(
        "--max-solvent", type=share, metavar="SHARE", help="of the assay's volume, which limits the pools"
    )


def add_robot(parser: argparse.ArgumentParser) -> None:
    robots = parser.add_argument_group("robot and labware")
    robots.add_argument(
        "--droplet",
        type=float,
        choices=DROPLETS,
        metavar="2.5|25",
        help="the Echo's droplet in nanolitres; 25 for an Echo 525 (usually 2.5)",
    )
    robots.add_argument(
        "--robot",
        type=str.lower,
        choices=[robot.value for robot in Robot],
        help="(an Opentrons protocol is usually for ot2)",
    )
    for kind, examples in {"sample": "pcr-96, tubes-15ml, 384ldv", "pool": "deep-96, tubes-2ml"}.items():
        robots.add_argument(
            f"--{kind}-labware", metavar="NAME", help=f"such as {examples}, or an Opentrons load name"
        )
    robots.add_argument(
        "--sample-plate",
        type=int,
        choices=[96, 384, 1536],
        help="its wells (default: the fewest that hold the sample list's, or else the pool plate's)",
    )


def pipetting_from(arguments: argparse.Namespace, own: "PipettingSetup") -> "PipettingSetup":
    from gti_app.model.pipetting import Pipette, Tips  # not at the top, as --help must not load the model

    return replace(
        own,
        pipette=Pipette(getattr(arguments, "pipette", None) or own.pipette),
        tips=Tips(arguments.tips or own.tips),
        timings=replace(own.timings, **given(arguments, **{name: f"{name}_time" for name in _TIMINGS})),
    )


def volumes_from(arguments: argparse.Namespace, own: "Volumes") -> "Volumes":
    asked = given(
        arguments, transfer="volume", well="well_volume", sample="sample_volume", dead="dead_volume"
    )
    asked |= given(arguments, "stock", "max_solvent", final="final_volume", assay="assay_volume")
    if asked.get("final") == 0:
        asked["final"] = None
    if arguments.top_up is True or arguments.top_up == 0:  # the bare flag, or 0 for no diluent
        asked |= {"top_up": bool(arguments.top_up), "top_up_to": None}
    elif arguments.top_up is not None:
        asked |= {"top_up": True, "top_up_to": arguments.top_up}
    return replace(own, **asked)


def robot_from(arguments: argparse.Namespace, own: "PipettingSetup") -> "PipettingSetup":
    robot = Robot(arguments.robot or own.robot)
    return replace(own, robot=robot, **given(arguments, "droplet", "sample_labware", "pool_labware"))
