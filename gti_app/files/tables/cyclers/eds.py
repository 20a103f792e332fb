"""Applied Biosystems' .eds, in which the software stores its last analysis as text or as JSON."""

import json
import re
from collections.abc import Iterator
from math import isfinite
from typing import Any

from gti_app._errors import InputError
from gti_app.bench.run.plates import SHAPES
from gti_app.files.tables._archive import Archive, damaged
from gti_app.files.tables.cells import NO_CT, whole_number
from gti_app.files.tables.cyclers.table import Reaction, ct_within, sheet_of, well_at
from gti_app.files.tables.rows import Sheet

_AMP_STATUS = {"1": "Amp", "0": "Inconclusive", "-1": "No Amp"}
_PLATE_SIZE = re.compile(r"(?<![0-9])(96|384)(?![0-9])|[0-9]X(12|24)\b")
_EXPORT = "analyse it in the instrument's software, and export the Results table as .xlsx, .csv or .txt"


def is_eds(archive: Archive) -> bool:
    return any(
        name.lower().startswith(("apldbio", "primary/", "setup/plate_setup")) for name in archive.names
    )


def read_eds(archive: Archive) -> tuple[list[Sheet], list[str]]:
    notes: list[str] = []
    try:
        if member := archive.find("primary/analysis_result.json"):
            reactions = list(_from_json(archive, member, notes))
        elif member := archive.find("analysis_result.txt"):
            reactions = list(_from_text(archive, member, notes))
        else:
            reactions = []
    except InputError:
        raise
    except (ValueError, AttributeError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise InputError(f"{damaged(archive.kind, error)}; {_EXPORT}") from None
    if not any(reaction.ct for reaction in reactions):
        raise InputError(f"this run file holds no Cts; {_EXPORT}")
    return [sheet_of(reactions)], notes


def _from_json(archive: Archive, member: str, notes: list[str]) -> Iterator[Reaction]:
    def load(name: str | None) -> Any:
        return json.loads(archive.read(name)) if name else {}

    summary = load("summary.json" if "summary.json" in archive.names else None)
    block = summary.get("blockType") or load(archive.find("plate_setup.json")).get("blockType") or ""
    state = ((summary.get("analysis") or {}).get("primary") or {}).get("status") or "completed"
    if state.lower() != "completed":
        notes.append(f"its stored analysis is marked {state[:40]!r}; analyse the run again and save it.")
    wells = load(member).get("wellResults") or []
    columns = _columns(block, [well["wellIndex"] for well in wells], notes)
    stages = load(archive.find("run_method.json")).get("stages") or []
    cycles = max((stage.get("repeat") or 0 for stage in stages), default=0)
    for well in wells:
        for reaction in well.get("reactionResults") or []:
            result = reaction.get("amplificationResult") or {}
            cq = result.get("cq")
            ct = "" if "cq" not in result else repr(cq) if cq is not None and isfinite(cq) else NO_CT
            issues = [issue for issue in reaction.get("resultQCIssues") or [] if isinstance(issue, str)]
            yield Reaction(
                well=well_at(well["wellIndex"], columns),
                sample=str(well.get("sampleName") or ""),
                target=str(reaction.get("targetName") or ""),
                ct=ct_within(len(result.get("rn") or []) or cycles, ct),
                confidence=str(result.get("cqConf", "")),
                status=str(result.get("ampStatus") or ""),
                note=", ".join(issues) or ("curve failed QC" if reaction.get("curveQCFailed") else ""),
                is_omitted=bool(reaction.get("omitted") or well.get("omitted")),
            )


def _from_text(archive: Archive, member: str, notes: list[str]) -> Iterator[Reaction]:
    """Under each well's line come its curves."""
    header: list[str] = []
    wells: list[dict[str, str]] = []
    cycles = 0
    for line in archive.read(member).decode("utf-8", "replace").splitlines():
        first = line.partition("\t")[0].strip().lower()
        if first == "well":
            header = [title.strip().lower() for title in line.split("\t")]
        elif first == "rn values":
            cycles = max(cycles, line.rstrip().count("\t"))
        elif header and first[-1:].isdigit():
            wells.append(dict(zip(header, map(str.strip, line.split("\t")), strict=False)))
    cycles = _cycles(archive) or cycles
    indices = [whole_number(well["well"]) for well in wells]
    columns = _columns(_block(archive), [index for index in indices if index is not None], notes)
    if wells and not cycles:
        notes.append("it states no number of cycles, so a well without amplification may show a late Ct.")
    omitted = _omitted(archive)
    has_status = {well.get("amp status") for well in wells} != {"0"}
    for well, index in zip(wells, indices, strict=True):
        ct, status = well.get("ct", well.get("cq", "")), well.get("amp status", "")
        yield Reaction(
            well=well["well"] if index is None else well_at(index, columns),
            sample=well.get("sample name", ""),
            target=well.get("detector", well.get("target name", "")),
            ct=ct_within(cycles, ct),
            confidence=well.get("cq conf", ""),
            status=_AMP_STATUS.get(status, status) if has_status else "",
            is_omitted=index in omitted,
        )


def _omitted(archive: Archive) -> set[int]:
    member = archive.find("plate_setup.xml")
    plate = archive.tree(member, {"Wells", "Well", "Index", "IsOmit"}).iter() if member else ()
    wells = (well for well in plate if well.findtext("IsOmit", "").strip().lower() == "true")
    return {index for well in wells if (index := whole_number(well.findtext("Index", ""))) is not None}


def _cycles(archive: Archive) -> int:
    member = archive.find("tcprotocol.xml")
    stages = archive.tree(member, {"TCStage", "NumOfRepetitions"}).findall("TCStage") if member else []
    return max((whole_number(stage.findtext("NumOfRepetitions", "")) or 0 for stage in stages), default=0)


def _block(archive: Archive) -> str:
    """Such as `TYPE_16X24`."""
    if member := archive.find("plate_setup.xml"):
        plate = archive.tree(member, {"Rows", "Columns"})
        if columns := plate.findtext("Columns"):
            return f"{plate.findtext('Rows', '0')}X{columns}"
    member = archive.find("experiment.xml")
    return archive.tree(member, {"PlateTypeID"}).findtext("PlateTypeID", "") if member else ""


def _columns(block: str, indices: list[int], notes: list[str]) -> int:
    if stated := _PLATE_SIZE.search(block):
        return SHAPES[int(stated[1])].columns if stated[1] else int(stated[2])
    if stated := re.fullmatch("[0-9]+X([1-9][0-9]?)", block):
        return int(stated[1])
    size = 96 if max(indices, default=0) < 96 else 384
    if indices:
        notes.append(f"it states no plate size, so its wells were counted along the rows of {size} wells.")
    return SHAPES[size].columns
