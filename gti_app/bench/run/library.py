"""Pools that are made once, and tested on one subject after another."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gti_app.bench.run.plates import Layout
from gti_app.model import Design


@dataclass(frozen=True, kw_only=True)
class Library:
    samples: Layout
    design: Design  # as really pipetted
    pools: Layout
    withdrawn: Mapping[int, str] = field(default_factory=dict, hash=False)
