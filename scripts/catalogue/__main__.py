import gzip
import json
from dataclasses import astuple
from typing import Any

import numpy as np

from gti_app._resources import resource
from gti_app.model.designs.families.catalogue import CATALOGUE_FILE, STEP_TYPE, CatalogueEntry
from gti_app.model.designs.families.shortening import evenly_first
from gti_app.model.designs.families.tight_codes import TIGHT_CODES_FILE
from gti_app.model.progress import Progress
from scripts.catalogue.candidates import all_candidates
from scripts.catalogue.selection import selected
from scripts.catalogue.tight_codes import SIZES, tight_checks


def pool_sizes(entry: CatalogueEntry) -> dict[str, str]:
    pools = entry.all_pools()
    sizes, first, others = np.zeros(pools.max() + 1, np.intp), [], []
    for row in evenly_first(pools, len(pools), Progress()):
        np.add.at(sizes, row, 1)
        first.append(sizes[0])
        others.append(sizes[1:].max())
    steps = {"first_well": np.bincount(first), "other_wells": np.bincount(others)}
    return {name: counts.astype(STEP_TYPE).tobytes().hex() for name, counts in steps.items()}


def write_tight_codes() -> None:
    codes = [{"prime": prime, "checks": tight_checks(prime, dimension)} for prime, dimension in SIZES]
    resource(TIGHT_CODES_FILE).write_text("[\n" + ",\n".join(map(json.dumps, codes)) + "\n]\n")


def write_catalogue() -> None:
    sources: dict[str, dict[str, Any]] = {}
    for _, entry in selected(all_candidates()):
        source = {
            "family": entry.family,
            "arguments": entry.arguments,
            "overlap": entry.overlap,
            "checked": entry.checked and astuple(entry.checked),
        }
        cuts = sources.setdefault(json.dumps(source), source | {"cuts": []})["cuts"]
        cuts.append({"points": f"{entry.points:x}", "weight": entry.weight} | pool_sizes(entry))
    lines = ",\n".join(json.dumps(source, separators=(",", ":")) for source in sources.values())
    resource(CATALOGUE_FILE).write_bytes(gzip.compress(f"[\n{lines}\n]\n".encode(), mtime=0))


if __name__ == "__main__":
    write_tight_codes()
    write_catalogue()
