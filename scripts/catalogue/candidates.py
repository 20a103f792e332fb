"""Everything that might enter the catalogue: cuts of the geometries and of what the searches find."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import Any, NamedTuple

from gti_app.model.bounds import Bounds
from gti_app.model.design import Indices
from gti_app.model.designs.families.catalogue import FAMILIES, CatalogueEntry
from gti_app.model.fields import prime_powers
from scripts.catalogue.programs import FOLDER, run

MOST_SAMPLES = 11_500
_MOST_WEIGHT = 20
_CUT_EFFORT = 40_000_000

# Cuts of circle geometries that decide a usual size: family, arguments, weight, points, moves, restarts.
_HARD_CUTS = [
    ("suzuki-plane", [], 7, 50, 60, 500),
    ("inversive-plane", [13], 9, 110, 2000, 600),
    ("inversive-plane", [13], 10, 121, 150, 3000),
]


class Candidate(NamedTuple):
    samples: int
    entry: CatalogueEntry  # without its pool sizes

    @property
    def wells(self) -> int:
        return self.entry.points.bit_count()


def all_candidates() -> Iterator[Candidate]:
    yield from _geometries()
    yield from _finds()
    for family, arguments, weight, *search in _HARD_CUTS:
        command = " ".join(map(str, ["restarts", weight, *search]))
        cut = run(command, _as_text(FAMILIES[family].blocks(*arguments)))[-1]
        yield Candidate(
            cut["blocks"], CatalogueEntry(family, arguments, int(cut["kept"], 2), weight, 2, None)
        )


def _geometries() -> Iterator[Candidate]:
    for order in takewhile(lambda order: order <= 23, prime_powers(3)):
        weights = range(max(3, order // 2), min(order + 1, _MOST_WEIGHT) + 1)
        yield from _cuts("projective-plane", [order], 1, weights, depth=5, layer=order)
        yield from _cuts("inversive-plane", [order], 2, weights, depth=4)
        for dimension in (3, 4, 5):
            if order > dimension and order**dimension < 170_000 and (order <= 19 or dimension == 3):
                heavy = range(
                    max(2 * dimension - 1, order - 5 if dimension > 3 else order // 2), weights.stop
                )
                depth = 4 ** (dimension - 2) * 2
                yield from _cuts("reed-solomon", [order, dimension], dimension - 1, heavy, depth, layer=order)
    yield from _cuts("suzuki-plane", [], 2, range(5, 10), depth=4)
    for points in (22, 23, 24):
        yield from _cuts("witt", [points], points - 20, range(points - 16, points - 15), depth=8)
    # For one positive, when the pools of a binary design would be too large.
    for weight, most_points in ((2, 56), (3, 24), (4, 18)):
        for points in range(2 * weight, most_points):
            entry = CatalogueEntry("subsets", [points, weight], (1 << points) - 1, weight, weight - 1, None)
            yield Candidate(len(entry.all_pools()), entry)


def _finds() -> Iterator[Candidate]:
    """Runs searches.txt, and cuts the designs that none of their kind beats."""
    found: dict[tuple[int, int | None, Bounds | None], list[dict[str, Any]]] = {}
    for line in (FOLDER / "searches.txt").read_text().splitlines()[1:]:
        program, first, second, *_ = line.split()
        overlap, checked = (int(second), None) if program == "packings" else (None, Bounds(int(first)))
        for design in run(line):
            found.setdefault((max(map(len, design["starters"])), overlap, checked), []).append(design)
    for (weight, overlap, checked), designs in found.items():
        record = 0
        for design in sorted(designs, key=lambda design: (design["points"], -design["blocks"])):
            if design["blocks"] > record:
                record = design["blocks"]
                arguments, weights = [design["generators"], design["starters"]], range(weight, weight + 1)
                cuts = _cuts("separable" if checked else "packing", arguments, overlap, weights, depth=3)
                yield from (_with_padding(cut.entry, checked) if checked else cut for cut in cuts)


def _with_padding(entry: CatalogueEntry, checked: Bounds) -> Candidate:
    """Padding costs no well, so every cut keeps it."""
    entry = replace(entry, points=entry.points | 1, checked=checked)
    return Candidate(len(entry.all_pools()), entry)


def _cuts(
    family: str, arguments: list[Any], overlap: int | None, weights: range, depth: int, layer: int = 0
) -> Iterator[Candidate]:
    """Down to one block in `depth`. Where the points come in layers, whole layers are a second start."""
    blocks = FAMILIES[family].blocks(*arguments)
    points, text = int(blocks.max()) + 1, _as_text(blocks)
    fewest = len(blocks) // depth + 1
    moves = min(_CUT_EFFORT // (blocks.size * blocks.shape[1]), 2 * points) + 2
    most = max(len(blocks), MOST_SAMPLES) if family == "separable" else MOST_SAMPLES
    for weight in weights if fewest <= most else ():
        for start in sorted({points, min(points, weight * layer or points)}):
            for cut in run(f"cuts {weight} {fewest} {most} {moves} {start}", text):
                yield Candidate(
                    cut["blocks"],
                    CatalogueEntry(family, arguments, int(cut["kept"], 2), weight, overlap, None),
                )


def _as_text(blocks: Indices) -> str:
    return " ".join(map(str, [*blocks.shape, *blocks.ravel().tolist()]))
