"""A lab with a respiratory panel, whose cycler reads the latest plate of a run."""

from itertools import count
from math import log2

TARGETS = {"FluA": 0.01, "FluB": 0.005, "RSV": 0.003, "CoV": 0.002}
# Each positive's own Ct. FR1071 has two infections.
TRUTH = {"FluA": {"FR1071": 21, "FR1141": 25}, "FluB": {"FR1300": 19}, "RSV": {"FR1071": 24}, "CoV": {}}
INHIBITOR = "FR1205"


def write_export(path, run, truth=TRUTH, inhibitor=INHIBITOR):
    """Every positive control holds every channel. No two plates get the same Cts."""
    stage, lines, jitter = run.latest, ["Well,Target,Cq"], count(7 * run.latest.number)

    def add(place, channel, ct):
        shown = f"{ct + next(jitter) % 53 / 97:.2f}" if ct else "Undetermined"
        lines.append(f"{place.well},{channel},{shown}")

    for pool, place in enumerate(stage.pools.places):
        members = [run.samples.names[sample] for sample in stage.design.samples_in(pool)]
        is_inhibited = inhibitor in members and pool not in stage.dilutions
        for channel, cts in truth.items():
            own = [cts[name] for name in members if name in cts and not is_inhibited]
            add(place, channel, own and min(own) + log2(len(members) * stage.dilutions.get(pool, 1)))
        add(place, "IC", 0 if is_inhibited else 28)
    for control in stage.controls:
        for channel in truth:
            add(control.place, channel, 26 if control.kind == "positive" else 0)
        add(control.place, "IC", 28)
    path.write_text("\n".join(lines))
    return path
