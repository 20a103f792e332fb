"""A plate reader for made-up compound screens, which knows a run only by its wells."""

from pathlib import Path

import numpy as np

from gti_app.bench.run.bench_work import ControlKind
from gti_app.files.runs.run_file import load_run

PLAN = "--kind signal --control counter --negative-controls A1:H2 --positive-controls I1:P2 --plate 384"
RULE = "--channel Reporter --positive-effect 50% --control-channel Viability"


def write_screen(path, hits=(), toxic=(), *, run="run.gti", noise=0.04, bias=lambda place: 1):
    """Of the latest stage. Hits and toxic compounds darken the reporter; every other plate has less gain."""
    stage, luck = load_run(Path(run)).latest, np.random.default_rng(len(Path(path).name))
    wells = {control.place: (control.kind is ControlKind.POSITIVE, False) for control in stage.controls}
    for pool, place in enumerate(stage.pools.places):
        members = set(stage.design.samples_in(pool).tolist())
        wells[place] = bool(members & set(hits)), bool(members & set(toxic))
    lines = ["Plate,Well,Reporter,Viability"]
    for place, (is_hit, is_toxic) in sorted(wells.items()):
        levels = np.array([(0.1 if is_hit or is_toxic else 1) * bias(place), 0.15 if is_toxic else 1])
        reporter, viability = (levels + luck.normal(0, noise, 2)) * 40_000 / (1 + place.plate % 2)
        lines.append(f"{place.plate + 1},{place.well},{reporter:.1f},{viability:.1f}")
    Path(path).write_text("\n".join(lines))
