"""What the Structure page shows."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypedDict

import geomodel as gm
from dashboard.service.parts import Topic, part, refusal_of, result_reply, topic_of
from dashboard.service.plans import Plans
from dashboard.service.replies import Refusal, ResultReply
from dashboard.service.requests import TopicRequest
from geomodel.algebra.curves import Curves, beside_bounds, beside_others
from geomodel.algebra.deriving import FORMS
from geomodel.algebra.exact import Exact
from geomodel.algebra.shapes import shape_of
from geomodel.algebra.structures import LinkSet, State
from geomodel.engine.budget import Progress
from geomodel.errors import magnitude
from geomodel.figures.kinds import MOST_DRAWINGS
from geomodel.network import demands_of
from geomodel.segments import lost_demands

_MOST_TERMS = 300
_MOST_GROWN_TERMS = 200


class ShapeReply(TypedDict):
    kind: str
    chains: list[list[str]]


class OverviewReply(TypedDict):
    """Counts are text, since they may have thousands of digits."""

    all: str
    operating: str | Refusal
    trees: str | Refusal
    shape: ShapeReply | None
    terms: list[tuple[str, ...]] | Refusal


class CurvesReply(TypedDict):
    r: list[float]
    lines: list[tuple[str, list[float]]]


class Form(TypedDict):
    form: str
    title: str


class WrittenForm(Form):
    typeset: list[str]
    latex: str
    python: str
    spreadsheet: str | None
    note: str


class RefusedForm(Form, Refusal):
    pass


class FormulasReply(TypedDict):
    forms: list[WrittenForm | RefusedForm]
    curves: CurvesReply | Refusal


class StatesReply(TypedDict):
    counts: list[str] | Refusal
    gallery: list[State] | Refusal
    table: list[State] | Refusal
    sums: list[float] | Refusal


class CutList(TypedDict):
    listed: Sequence[LinkSet]
    complete: bool
    note: str


class CutsReply(TypedDict):
    """Under "demand" the bounds are on the R of "supply", which is `supplied` where there is any.

    `losses` has the links whose failure alone cuts demand off, each with its share of all demand, the largest first.
    """

    cuts: CutList | Refusal
    paths: Sequence[LinkSet] | Refusal
    bounds: dict[str, float] | Refusal
    supplied: ResultReply | None
    losses: list[tuple[str, float]]
    curves: CurvesReply | Refusal | None


class _Topics:
    def __init__(self, study: gm.Study, plans: Plans, progress: Progress) -> None:
        self._study, self._plans, self._progress = study, plans, progress
        self._structure = gm.structure(study.network, study.connect, progress=progress)

    def overview(self) -> OverviewReply:
        found, shape = self._structure, shape_of(self._study.network)
        ids = [link.id for link in found.network.links]
        return {
            "all": magnitude(1 << len(ids)),
            "operating": part(lambda: magnitude(found.operating_states)),
            "trees": part(lambda: magnitude(found.spanning_trees)),
            "shape": {"kind": shape.kind, "chains": [[ids[i] for i in c] for c in shape.chains]} if shape else None,
            "terms": part(
                lambda: [state.failed for state in found.states(operating_only=True, most=_MOST_GROWN_TERMS)]
            ),
        }

    def formulas(self) -> FormulasReply:
        from geomodel.algebra.forms import Writer

        study = self._study
        writer = Writer(Exact(study.network, study.connect, self._progress), study.view.axes, _MOST_TERMS)

        def written(form: str, title: str) -> WrittenForm | RefusedForm:
            try:
                found = writer.write(form)
                return {
                    "form": form,
                    "title": title,
                    "typeset": found.typeset,
                    "latex": found.latex,
                    "python": found.python,
                    "spreadsheet": found.spreadsheet,
                    "note": found.note,
                }
            except gm.LimitError as error:
                return RefusedForm({"form": form, "title": title, **refusal_of(error)})

        forms = []
        for form, title in FORMS.items():
            with suppress(gm.InputError):  # the form is for another kind of network
                forms.append(written(form, title))
        return {"forms": forms, "curves": part(partial(self._curves, study, beside_others))}

    def _curves(self, study: gm.Study, beside: Callable[..., Curves], *given: gm.Structure) -> CurvesReply:
        r, lines = beside(self._plans.get(study, self._progress), *given, self._progress)
        return {"r": r.tolist(), "lines": [(name, values.tolist()) for name, values in lines]}

    def states(self) -> StatesReply:
        found = self._structure
        return {
            "counts": part(lambda: [magnitude(count) for count in found.states_by_failures]),
            "gallery": part(lambda: found.states(operating_only=True, most=MOST_DRAWINGS)),
            "table": part(found.states),
            "sums": part(found.inclusion_exclusion),
        }

    def cuts(self) -> CutsReply:
        found = self._structure
        cuts = part(lambda: found.cuts)
        paths = part(lambda: found.paths)
        bounds = {}
        if not isinstance(cuts, dict) and cuts.complete:
            bounds["cut"] = found.cut_bound
        if not isinstance(paths, dict):
            bounds["path"] = found.path_bound
        values = part(lambda: {name: bound() for name, bound in bounds.items()})
        bounded = bool(values) and "refused" not in values
        study = replace(self._study, connect=found.connect)
        weighed = bounded and self._study.connect == "demand"
        return {
            "cuts": cuts
            if isinstance(cuts, dict)
            else CutList(listed=cuts.listed, complete=cuts.complete, note=cuts.note),
            "paths": paths,
            "bounds": values,
            "losses": _losses(found.network) if found.connect == "supply" else [],
            "supplied": result_reply(self._plans.get(study, self._progress).evaluate()) if weighed else None,
            "curves": part(partial(self._curves, study, beside_bounds, found)) if bounded else None,
        }


def _losses(network: gm.Network) -> list[tuple[str, float]]:
    total, lost = sum(demands_of(network)), lost_demands(network)
    shares = [(link.id, demand / total) for link, demand in zip(network.links, lost, strict=False) if demand]
    return sorted(shares, key=lambda pair: -pair[1])


TOPICS: dict[str, Topic[_Topics]] = {
    "overview": Topic(OverviewReply, _Topics.overview),
    "formulas": Topic(FormulasReply, _Topics.formulas),
    "states": Topic(StatesReply, _Topics.states),
    "cuts": Topic(CutsReply, _Topics.cuts),
}


def structure_reply(asked: TopicRequest, plans: Plans, study: gm.Study, progress: Progress) -> Mapping[str, Any]:
    return topic_of(TOPICS, asked.topic).answer(_Topics(study, plans, progress))
