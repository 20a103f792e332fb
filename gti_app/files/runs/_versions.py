"""The versions of the run file, each with its migration to the next."""

from msgspec import UNSET

from gti_app._errors import InputError
from gti_app.bench.run.bench_work import ControlKind
from gti_app.files.runs._schema import RunRecord
from gti_app.files.strict import Fields, FileFormat
from gti_app.model.screening.policy import from_thresholds

FORMAT = FileFormat("run")

_SINCE_2 = (
    "pipetting",
    "paperwork",
    "sample_columns",
    "sample_notes",
    "import_notes",
    "assay",
    "plan",
    "calls",
)


@FORMAT.migration_from(1)
def _nothing_but_new_fields(fields: Fields) -> None:
    for name in _SINCE_2:
        if name in fields:
            raise InputError(f"unknown field `{name}` in a run of format 1")


@FORMAT.migration_from(2)
def _no_bounds_for_a_screening(fields: Fields) -> None:
    """Its assay was also a copy from before the run began, where it now follows the run's readings."""
    if "plan" in fields:
        fields["bounds"] = None
    if isinstance(plan := fields.get("plan"), dict):
        try:
            plan["policy"] = vars(from_thresholds(**plan["policy"]))
        except (KeyError, TypeError):
            raise InputError("its plan lacks the numbers by which samples are retested and cleared") from None
    if isinstance(calls := fields.get("calls"), dict):
        calls["digest_version"] = 1
    later = fields.get("follow_ups")
    stages = [fields, *(later if isinstance(later, list) else ())]
    if isinstance(assay := fields.get("assay"), dict) and any(
        isinstance(stage, dict) and stage.get("readout") for stage in stages
    ):
        assay["cutoffs"] = None


def oldest_version_for(record: RunRecord) -> int:
    """So that a colleague's older release opens the run if it can."""
    names = record.__struct_fields__
    since_3 = ("plan", "assay", *names[names.index("calls") + 1 : names.index("checksum")])
    readouts = [each for each in (record.readout, *(s.readout for s in record.follow_ups or ())) if each]
    cutoffs = [cutoff for each in readouts for cutoff in (each.target, each.control) if cutoff]
    if any(getattr(record, name) is not UNSET for name in since_3) or any(each.is_newer for each in cutoffs):
        return 3
    if any(control.kind is ControlKind.NEGATIVE for control in record.controls or ()):
        return 3
    return 2 if any(getattr(record, name) is not UNSET for name in _SINCE_2) else 1
