"""An assay's fields in a file, as docs/reference/assays.md lists them. A default here is the format's."""

from typing import Annotated

import msgspec
from msgspec import UNSET, UnsetType, field

from gti_app._robots import Robot
from gti_app.bench.bases.changes import basis_of
from gti_app.bench.run.assay import Assay
from gti_app.bench.run.bench_work import Volumes
from gti_app.bench.run.cutoff import Cutoff, Side
from gti_app.bench.run.pipetting_setup import PipettingSetup
from gti_app.bench.run.plate_controls import Measure
from gti_app.bench.run.readout import Cutoffs
from gti_app.bench.run.risks import Risks
from gti_app.bench.run.targets import Target
from gti_app.bench.run.terms import Terms
from gti_app.files.assays.layouts import LibraryRecord
from gti_app.files.strict import Record
from gti_app.model import Bounds, Pcr, Prices, Rates
from gti_app.model.need import Find, Limits
from gti_app.model.pipetting import Pipette, Timings, Tips
from gti_app.model.screening.settings import Dilution, Method


class BoundsRecord(Record):
    positives: Annotated[int, msgspec.Meta(ge=0)]
    inhibitors: Annotated[int, msgspec.Meta(ge=0)] = 0
    errors: Annotated[int, msgspec.Meta(ge=0)] = 0


class LimitsRecord(Record):
    pool_size: int | None = None
    wells: int | None = None
    pools_per_sample: int | None = None


class RatesRecord(Record):
    prevalence: float
    inhibitor_rate: float
    error_rate: float
    false_negative_rate: float | None = None
    false_positive_rate: float | None = None


class PricesRecord(Record):
    well: float = 5.0
    tip: float = 0.05
    hour: float = 30.0


class DilutionRecord(Record):
    past_cts: tuple[float, ...]
    cutoff: float


class PcrRecord(Record):
    past_cts: tuple[float, ...]
    one_copy_ct: float | None = None
    control_ct: float | None = None
    cutoff: float | None = None
    efficiency: float = 1.0
    noise: float = 0.5


class TermsRecord(Record):
    rates: RatesRecord
    rounds: int = 2
    max_pool_size: int = 32
    max_missed: float = 0.02
    prices: PricesRecord = field(default_factory=PricesRecord)
    dilution: DilutionRecord | None = None
    pcr: PcrRecord | None = None
    method: Method = Method.BEST

    def terms(self) -> Terms:
        dilution = Dilution(**self.dilution.fields) if self.dilution else None
        rates, prices = Rates(**self.rates.fields), Prices(**self.prices.fields)
        return Terms(
            **self.fields_with(
                rates=rates,
                prices=prices,
                dilution=dilution,
                pcr=Pcr(**self.pcr.fields) if self.pcr else None,
            )
        )


class TimingsRecord(Record):
    tip_change: float = 15.0
    draw: float = 4.0
    dispense: float = 2.0
    shot: float = 0.5


class PipettingRecord(Record):
    pipette: Pipette = Pipette.SINGLE
    tips: Tips = Tips.EACH_TRANSFER
    timings: TimingsRecord = field(default_factory=TimingsRecord)
    robot: Robot = Robot.NONE
    droplet: float = 2.5
    sample_labware: str | None = None
    pool_labware: str | None = None

    def setup(self) -> PipettingSetup:
        return PipettingSetup(**self.fields_with(timings=Timings(**self.timings.fields)))


class VolumesRecord(Record):
    transfer: float | None = None
    top_up: bool = False
    top_up_to: float | None = None
    well: float | None = None
    sample: float | None = None
    dead: float | None = None


class AssayVolumesRecord(VolumesRecord):
    """A run has these only in its assay, so that its own `volumes` suit every version."""

    final: float | None = None
    assay: float | None = None
    stock: str | None = None
    max_solvent: float | None = None


class CutoffRecord(Record):
    channel: str
    side: Side
    value: float
    grey_zone: float = 0.0
    is_guess: bool | UnsetType = UNSET
    control_range: tuple[float, float] | UnsetType | None = UNSET
    fails_blanks: bool | UnsetType = UNSET
    measure: Measure | UnsetType = UNSET
    background: float | UnsetType | None = UNSET
    least_z_prime: float | UnsetType | None = UNSET
    other_genes: tuple[str, ...] | UnsetType = UNSET
    genes_needed: int | UnsetType = UNSET

    def __post_init__(self) -> None:
        """The oldest files hold cut-offs too, so the later fields are written only when in use."""
        for name in self.__struct_fields__[4:]:
            if getattr(self, name) is getattr(Cutoff, name):
                setattr(self, name, UNSET)

    @property
    def is_newer(self) -> bool:
        return len(self.fields) > 4


class CutoffsRecord(Record):
    target: CutoffRecord
    control: CutoffRecord | None = None
    empty_is_no_signal: bool = False

    def cutoffs(self) -> Cutoffs:
        control = Cutoff(**self.control.fields) if self.control else None
        return Cutoffs(Cutoff(**self.target.fields), control, self.empty_is_no_signal)


class TargetRecord(Record):
    name: str
    prevalence: float | None = None
    channels: tuple[str, ...] = ()
    genes_needed: int = 1
    control_channel: str = ""
    cutoffs: CutoffsRecord | None = None
    past_cts: tuple[float, ...] = ()
    positive_controls: tuple[str, ...] = ()

    def target(self) -> Target:
        return Target(**self.fields_with(cutoffs=self.cutoffs.cutoffs() if self.cutoffs else None))


class RisksRecord(Record):
    column: str
    classes: tuple[tuple[str, float], ...] = ()


class AssayRecord(Record):
    name: str
    terms: TermsRecord | None = None
    bounds: BoundsRecord | None = None
    find: Find = Find.POSITIVES
    spike: bool = False
    scheme: str | None = None
    limits: LimitsRecord = field(default_factory=LimitsRecord)
    internal_control: bool = False
    plate: int = 96
    positive_controls: tuple[str, ...] = ()
    no_template_controls: tuple[str, ...] = ()
    empty_edge: bool = False
    pipetting: PipettingRecord = field(default_factory=PipettingRecord)
    volumes: AssayVolumesRecord = field(default_factory=AssayVolumesRecord)
    cutoffs: CutoffsRecord | None = None
    sample_plate: int | None = None
    blocked: tuple[str, ...] = ()
    shared_plate: bool = False
    targets: tuple[TargetRecord, ...] = ()
    risks: RisksRecord | None = None
    neighbours: int = 1
    library: LibraryRecord | None = None
    is_signal: bool = False
    negative_controls: tuple[str, ...] = ()
    counter_screen: bool = False
    replicates: int = 1
    separate_wells: tuple[str, ...] = ()

    def assay(self) -> Assay:
        bounds = Bounds(**self.bounds.fields) if self.bounds else None
        return Assay(
            name=self.name,
            basis=basis_of(bounds, self.terms.terms() if self.terms else None),
            find=self.find,
            spike=self.spike,
            scheme=self.scheme,
            limits=Limits(**self.limits.fields),
            internal_control=self.internal_control,
            plate=self.plate,
            sample_plate=self.sample_plate,
            positive_controls=self.positive_controls,
            no_template_controls=self.no_template_controls,
            empty_edge=self.empty_edge,
            blocked=self.blocked,
            pipetting=self.pipetting.setup(),
            volumes=Volumes(**self.volumes.fields),
            cutoffs=self.cutoffs.cutoffs() if self.cutoffs else None,
            shared_plate=self.shared_plate,
            neighbours=self.neighbours,
            library=self.library.library() if self.library else None,
            is_signal=self.is_signal,
            negative_controls=self.negative_controls,
            counter_screen=self.counter_screen,
            replicates=self.replicates,
            separate_wells=self.separate_wells,
            targets=tuple(each.target() for each in self.targets),
            risks=Risks(**self.risks.fields) if self.risks else None,
        )
