import json
from dataclasses import replace
from itertools import product

import pytest

from gti_app._errors import InputError
from gti_app.bench.bases.guarantee import Guarantee
from gti_app.bench.editing.pools import done_pools
from gti_app.bench.planning.request import Request
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import Portion
from gti_app.bench.run.cutoff import Cutoff, Mark, Side
from gti_app.bench.run.plates import Place
from gti_app.bench.run.readout import Readout, Series
from gti_app.bench.run.risks import Risks
from gti_app.bench.run.targets import Target
from gti_app.files.assays.assay_file import load_assay, save_assay
from gti_app.files.runs.run_file import load_run, save_run
from gti_app.model import Bounds, Call, Progress, Result

WELL = Place(0, 0, 0)
PLAIN = Assay(basis=Guarantee(Bounds(1)))


@pytest.mark.parametrize("needed", [1, 2, 3])
def test_a_well_is_negative_only_if_every_gene_is(needed):
    """Each gene is early, grey, late, without amplification or unread."""
    cutoff = Cutoff("N", Side.BELOW, 36, grey_zone=1, other_genes=("S", "O"), genes_needed=needed)
    for cts in product((25.5, 36.5, 39.5, Mark.NO_SIGNAL, None), repeat=3):
        channels = (Series(name, True, {WELL: ct} if ct else {}) for name, ct in zip("NSO", cts, strict=True))
        readout = Readout(source="", channels=tuple(channels), target=cutoff)
        assert (readout.result_at(WELL) is Result.POSITIVE) == (cts.count(25.5) >= needed)
        assert (readout.result_at(WELL) is Result.NEGATIVE) == (set(cts) <= {39.5, Mark.NO_SIGNAL})
        assert readout.has_signal(cutoff, WELL) == any(isinstance(ct, float) for ct in cts)


def test_a_slip_in_one_of_a_pools_separate_wells_leaves_it_unread():
    stage = Request(PLAIN.with_separate_wells(("N1", "N2")), 12).planned(Progress()).first
    places = stage.pools.places
    channels = (
        Series(name, True, dict.fromkeys(places[at::2], Mark.NO_SIGNAL))
        for at, name in enumerate(("N1", "N2"))
    )
    cutoff = Cutoff("N1", Side.BELOW, 38, other_genes=("N2",), genes_needed=2)
    stage = stage.with_readout(Readout(source="", channels=tuple(channels), target=cutoff))
    assert set(stage.results) == {Result.NEGATIVE}
    slipped = stage.with_slips_toggled({Portion(int(stage.design.samples_in(0)[0]), 0)})
    assert slipped.results[:3] == (Result.UNREAD, Result.UNREAD, Result.NEGATIVE)
    assert slipped.reactions == stage.reactions


@pytest.fixture
def half_read():
    run = Request(PLAIN.with_targets([Target("A"), Target("B")]), 12).planned(Progress())
    negative = dict.fromkeys(range(len(run.pools)), Result.NEGATIVE)
    return run.with_targets({"A": run.by_target["A"].with_results(negative)})


def test_one_targets_results_lock_the_pools_and_clear_nobody(half_read):
    assert half_read.has_results and len(done_pools(half_read)) == len(half_read.pools)
    assert set(half_read.call().by_sample) == {Call.UNDETERMINED}


def test_a_file_whose_pools_contradict_their_targets_is_refused(half_read, tmp_path):
    save_run(half_read, path := tmp_path / "run.gti")
    assert load_run(path) == half_read
    fields = json.loads(path.read_text())
    del fields["checksum"]
    fields["pools"][0]["result"] = "-"
    path.write_text(json.dumps(fields))
    with pytest.raises(InputError, match="do not sum up"):
        load_run(path)


def test_an_assay_keeps_its_targets_and_risks(tmp_path):
    target = Target("CoV", 0.01, ("N1", "N2"), 2, "RP", past_cts=(25.5, 31.0)).cut_off_at(39, None)
    assay = replace(PLAIN, name="CDC", risks=Risks("Risk", (("contact", 0.15),))).with_targets([target])
    save_assay(assay := assay.with_separate_wells(("N1", "N2", "RP")), tmp_path / "cdc.gti-assay")
    assert load_assay(tmp_path / "cdc.gti-assay") == assay
