"""RDML, the cyclers' common format, with the calls that a LightCycler 96 keeps beside it."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element

from gti_app._errors import InputError
from gti_app.bench.run.readout import EARLIEST_CT, LATEST_CT
from gti_app.files.tables._archive import Archive, xml_tree
from gti_app.files.tables.cells import NO_CT, number
from gti_app.files.tables.cyclers.table import Reaction, ct_within, sheet_of, well_at
from gti_app.files.tables.rows import Sheet, quoted

_TAGS = {
    *("sample", "description", "target", "dyeId", "experiment", "run", "pcrFormat", "rows", "columns"),
    *("react", "data", "tar", "cq", "excl", "note", "adp", "cyc"),
    *("thermalCyclingConditions", "step", "loop", "repeat"),
}
_POINT = "adp"  # of a curve
_ROCHE_TAGS = {
    *("experiment", "run", "react", "factGraph", "call", "module", "moduleCalculatedData"),
    *("analysisCalulatedData", "analysisInstance", "instanceData", "absQuantDataModel", "dataSource"),  # sic
    *("absQuantDataSource", "graphId"),
}
_MEMBERS_TRIED = 20
_ROOT = re.compile(rb"(?:[^<]{0,9}<[?!][^>]*>){0,9}[^<]{0,99}<(?:\w+:)?rdml[\s>]")
_MADE_UP_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)

_Labels = dict[str, tuple[str, str]]  # for each target, its name and its dye
_Graph = tuple[str, str]  # a reaction and a target


class _Roche(NamedTuple):
    calls: Mapping[_Graph, str] = {}
    excluded: Container[_Graph] = ()


def is_rdml(data: bytes) -> bool:
    return bool(_ROOT.match(data[:2000]))


def rdml_member(archive: Archive) -> str | None:
    """Bio-Rad names it after the run."""
    members = (name for name in archive.names if name.lower().endswith(".xml"))
    fitting = (name for name in islice(members, _MEMBERS_TRIED) if is_rdml(next(archive.chunks(name), b"")))
    return archive.find("rdml_data.xml") or next(fitting, None)


def read_zipped_rdml(archive: Archive, member: str) -> tuple[list[Sheet], list[str]]:
    calculated, settings = (
        archive.tree(name, _ROCHE_TAGS) if name else Element("")
        for name in map(archive.find, ("calculated_data.xml", "app_data.xml"))
    )
    excluded = {key for key, graph in _graphs(settings) if graph.get("isExcluded") == "true"}
    return _read(archive.tree(member, _TAGS, _POINT), _Roche(_roche_calls(calculated), excluded))


def read_rdml(data: bytes) -> tuple[list[Sheet], list[str]]:
    return _read(xml_tree([data], _TAGS, _POINT), _Roche())


def _read(root: Element, roche: _Roche) -> tuple[list[Sheet], list[str]]:
    if root.find("experiment/run/react/data/cq") is None:
        raise InputError("this RDML file holds no Cq; analyse the run, then export its Cq results")
    runs = [run for run in root.iterfind("experiment/run") if run.find("react/data") is not None]
    plates, labels, samples = _plate_names(runs), _target_labels(root), _sample_names(root)
    unanalysed = _unanalysed(runs, labels, is_one_plate=not any(plates))
    reactions = (
        reaction._replace(plate=plate, is_omitted=reaction.is_omitted or run in unanalysed)
        for run, plate in zip(runs, plates, strict=True)
        for reaction in _reactions(run, _cycles(run, root), samples, labels, roche)
    )
    return [sheet_of(reactions)], [
        f"run {quoted(run.get('id', ''))} has no Cq at all, so its wells are unread; analyse it, and save it."
        for run in unanalysed
    ]


def _reactions(
    run: Element, cycles: float, samples: Mapping[str, str], labels: _Labels, roche: _Roche
) -> Iterator[Reaction]:
    columns = _whole(run.findtext("pcrFormat/columns", ""))
    is_a_plate = columns > 1 and _whole(run.findtext("pcrFormat/rows", "")) > 1
    for react in run.iterfind("react"):
        position = react.get("id", "")
        for data in react.iterfind("data"):
            target, ct = _id(data.find("tar")), data.findtext("cq", "").strip()
            call, (name, dye) = roche.calls.get((position, target), ""), labels.get(target, (target, ""))
            is_flat = call == "Negative" and not EARLIEST_CT <= (number(ct) or 0) <= LATEST_CT
            is_excluded = data.findtext("excl", "false").strip().lower() != "false"
            yield Reaction(
                well=well_at(_whole(position) - 1, columns) if is_a_plate and _whole(position) else position,
                sample=samples.get(_id(react.find("sample")), ""),
                target=name,
                dye=dye,
                ct=NO_CT if is_flat or not ct else ct_within(cycles, ct),
                call=call,
                note=data.findtext("note", ""),
                is_omitted=is_excluded or (position, target) in roche.excluded,
            )


def _sample_names(root: Element) -> dict[str, str]:
    return {
        name: sample.findtext("description", "") if _MADE_UP_ID.fullmatch(name) else name
        for sample in root.iterfind("sample")
        if (name := sample.get("id"))
    }


def _cycles(run: Element, root: Element) -> float:
    """Where its curves end, or else how often its programme goes round."""
    ends = [number(end.text or "") or 0 for end in run.iterfind("react/data/adp/cyc")]
    own = _id(run.find("thermalCyclingConditions"))
    programmes = (each for each in root.iterfind("thermalCyclingConditions") if own in ("", _id(each)))
    rounds = (_whole(repeat.text or "") + 1 for each in programmes for repeat in each.iter("repeat"))
    return max(ends or rounds, default=0)


def _unanalysed(runs: list[Element], labels: _Labels, is_one_plate: bool) -> list[Element]:
    """A further dye of an analysed plate has no Cq either, if nothing amplified in it."""

    def dyes(run: Element) -> set[str]:
        return {labels.get(_id(target), ("", ""))[1] for target in run.iterfind("react/data/tar")}

    without = [run for run in runs if run.find("react/data/cq") is None]
    analysed = {dye for run in runs if run not in without for dye in dyes(run)}
    return [run for run in without if not is_one_plate or dyes(run) & {"", *analysed}]


def _plate_names(runs: list[Element]) -> list[str]:
    """Bio-Rad writes a run for each dye of one plate: then no well has the same target twice."""
    read = [
        (react.get("id"), _id(target))
        for run in runs
        for react in run.iterfind("react")
        for target in react.iterfind("data/tar")
    ]
    dyes = [{_id(target) for target in run.iterfind("react/data/tar")} for run in runs]
    if len(set(read)) == len(read) and sum(map(len, dyes)) == len(set[str]().union(*dyes)):
        return [""] * len(runs)
    names = [run.get("id", "") for run in runs]
    are_telling = len(set(names)) == len(names) and not any(map(_MADE_UP_ID.fullmatch, names))
    return [""] if len(runs) == 1 else names if are_telling else [str(at + 1) for at in range(len(runs))]


def _target_labels(root: Element) -> _Labels:
    """Roche writes `dye@target`, and makes up a target for wells that were given none."""
    dyes = {target.get("id", ""): _id(target.find("dyeId")) for target in root.iterfind("target")}
    names = {target: target.removeprefix(f"{dye}@") for target, dye in dyes.items()}
    named = Counter(dyes[target] for target, name in names.items() if not _MADE_UP_ID.fullmatch(name))
    used = {_id(target) for target in root.iterfind("experiment/run/react/data/tar")}
    unnamed = {dyes[target] for target in used & names.keys() if _MADE_UP_ID.fullmatch(names[target])}
    return {
        target: (
            ""
            if _MADE_UP_ID.fullmatch(names[target]) or (dye in unnamed and named[dye] == 1)
            else names[target],
            dye,
        )
        for target, dye in dyes.items()
    }


def _roche_calls(root: Element) -> dict[_Graph, str]:
    """An analysis has the last word, as the user may have edited its calls."""
    analysed = {row.findtext("graphId"): row.findtext("call") for row in root.iter("absQuantDataSource")}
    return {key: analysed.get(graph.get("id")) or graph.findtext("call", "") for key, graph in _graphs(root)}


def _graphs(root: Element) -> Iterator[tuple[_Graph, Element]]:
    for react in root.iterfind("experiment/run/react"):
        for graph in react.iterfind("factGraph"):
            yield (react.get("id", ""), graph.get("targetId", "")), graph


def _id(reference: Element | None) -> str:
    """Version 1.0 gives a dye as text."""
    return "" if reference is None else reference.get("id", reference.text or "").strip()


def _whole(text: str) -> int:
    return int(text) if text.strip().isdecimal() and len(text) < 10 else 0
