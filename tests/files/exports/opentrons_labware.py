"""What Opentrons' definitions say of its labware. It runs in the simulator's own environment.

As a script, it prints resources/opentrons-labware.csv.
"""

import json
import math
from functools import cache

from opentrons.protocol_engine.state.inner_well_math_utils import find_volume_inner_well_geometry
from opentrons_shared_data import get_shared_data_root
from opentrons_shared_data.labware.labware_definition import labware_definition_type_adapter

DEFINITIONS = get_shared_data_root() / "labware" / "definitions" / "2"
REACHES = 28, 45, 70  # mm
PLACES = 6, 12, 15, 24, 48, 96, 384


@cache
def defined(load_name):
    folder = DEFINITIONS / load_name
    return json.loads(max(folder.iterdir(), key=lambda path: int(path.stem)).read_text())


@cache
def held_up_to(load_name, height):
    """Near the bottom, a flat well counts as no narrower than its stated width."""
    definition = defined(load_name)
    well = definition["wells"]["A1"]
    shapes = labware_definition_type_adapter.validate_python(definition).innerLabwareGeometry
    shape = shapes[well["geometryDefinitionId"]]
    held = float(find_volume_inner_well_geometry(min(height, shape.sections[0].topHeight), shape))
    if height < 2 and definition["groups"][0]["metadata"]["wellBottomShape"] == "flat":
        area = (
            math.pi * well["diameter"] ** 2 / 4
            if "diameter" in well
            else well["xDimension"] * well["yDimension"]
        )
        return max(held, area * height)
    return held


def described(load_name):
    wells = defined(load_name)["wells"]
    well = wells["A1"]
    heights = {f"{height} mm": height for height in (1.5, *REACHES)}
    heights["1.5 mm below the rim"] = well["depth"] - 1.5
    levels = {f"up to {name}": held_up_to(load_name, height) for name, height in heights.items()}
    return {"wells": len(wells), "holds": well["totalLiquidVolume"], "depth": well["depth"], **levels}


def table():
    """Of the plates and racks whose wells are all alike and have a known shape."""
    lines = ["load name,rows,columns,holds,dead," + ",".join(f"up to {reach} mm" for reach in REACHES)]
    for folder in sorted(DEFINITIONS.iterdir()):
        definition = defined(name := folder.name)
        wells, columns = definition["wells"].values(), definition["ordering"]
        kinds = {(well["totalLiquidVolume"], well.get("geometryDefinitionId")) for well in wells}
        if len(wells) not in PLACES or len(kinds) > 1 or not all(kinds.pop()) or len(columns[0]) == 1:
            continue
        # A protocol may get any version of it.
        versions = (json.loads(path.read_text()) for path in folder.iterdir())
        holds = min(version["wells"]["A1"]["totalLiquidVolume"] for version in versions)
        depth = definition["wells"]["A1"]["depth"]
        try:
            dead = math.ceil(held_up_to(name, 1.5))
        except (AttributeError, KeyError):  # only a few measured levels
            continue
        levels = (min(holds, int(held_up_to(name, reach))) if depth > reach else holds for reach in REACHES)
        lines.append(",".join(map(str, (name, len(columns[0]), len(columns), holds, dead, *levels))))
    return "\n".join(lines)


if __name__ == "__main__":
    print(table())
