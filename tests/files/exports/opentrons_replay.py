"""Runs in the simulator's own environment. Writes, as JSON, what each protocol makes the robot do.

Which wells the channels reach, and what a well holds below a tip, come from Opentrons' geometry alone.
"""

import json
import math
import sys
from functools import cache
from pathlib import Path

from opentrons import simulate
from opentrons.protocols.duration import DurationEstimator
from opentrons.protocols.parse import parse
from opentrons_labware import defined, described, held_up_to, table

CHANNEL_PITCH = 9  # mm
log = []


@cache
def reached(load_name, first, channels):
    wells = defined(load_name)["wells"]
    spots = [(wells[first]["x"], wells[first]["y"] - CHANNEL_PITCH * channel) for channel in range(channels)]
    return [name for spot in spots for name, at in wells.items() if math.dist(spot, (at["x"], at["y"])) < 0.5]


def note(message):
    """As it happens, since a plate may have left the deck by the end."""
    if message["$"] != "before":
        return
    payload = message["payload"]
    event = {"verb": payload["text"].split()[0], "text": payload["text"]}
    pipette = payload.get("instrument")
    if event["verb"] == "Picking":
        event |= {"channels": pipette.channels, "model": pipette.name, "least": pipette.min_volume}
        event["mount"] = pipette.mount
    elif event["verb"] in ("Aspirating", "Dispensing"):
        well = payload["location"].labware.as_well()
        load_name, height = well.parent.load_name, payload["location"].point.z - well.bottom().point.z
        event |= {
            "plate": well.parent.name,
            "wells": reached(load_name, well.well_name, pipette.channels),
            "volume": payload["volume"],
            "below_tip": held_up_to(load_name, round(height, 3)),
            "holds": well.max_volume,
        }
    log.append(event)


def replayed(path, is_timed):
    """Its log, and its minutes if it is timed. The estimator knows no API level after 2.13."""
    parsed = parse(Path(path).read_text(), path)
    exec(parsed.contents, protocol := {})
    robot = "Flex" if parsed.robot_type == "OT-3 Standard" else "OT-2"
    context = simulate.get_protocol_api("2.13" if is_timed else parsed.api_level, robot_type=robot)
    context.broker.subscribe("command", note)
    estimator = DurationEstimator()
    if is_timed:
        context.broker.subscribe("command", estimator.on_message)
    log.clear()
    protocol["run"](context)
    return log.copy(), estimator.get_total_duration() / 60


request = json.load(sys.stdin)
answer = {"logs": {}, "minutes": {}, "labware": {name: described(name) for name in request["labware"]}}
answer["table"] = table()
for case, (path, is_timed) in request["protocols"].items():
    answer["logs"][case], answer["minutes"][case] = replayed(path, is_timed)
Path(sys.argv[1]).write_text(json.dumps(answer))
