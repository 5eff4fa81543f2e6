"""What the Optimise page shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

import geomodel as gm
from dashboard.service.notices import notes_of
from dashboard.service.parts import Topic, chance_reply, result_reply, topic_of
from dashboard.service.plans import Plans
from dashboard.service.replies import ChanceReply, Document, OptionsReply, ResultReply
from dashboard.service.requests import OptimiseRequest, OptionsRequest
from geomodel.engine.budget import Progress
from geomodel.errors import magnitude
from geomodel.figures.charts import needs_log_scale
from geomodel.readers import read_options, reading
from geomodel.readers.draft import Draft, Options
from geomodel.redundancy.answers import listed_bounds
from geomodel.redundancy.solving import FRONT_SECONDS, front_of, optimum_of
from geomodel.spares import one_of_each, resources_of, usual_allocation
from geomodel.study.document import allocation_document
from geomodel.study.study import baseline

MOST_SECONDS = 300.0
_MOST_REMOVALS = 2000


class ChoiceReply(TypedDict):
    link: str
    type: str
    units: int
    chance: ChanceReply
    uses: dict[str, float]
    spares: int


class DesignReply(TypedDict):
    value: ChanceReply
    used: dict[str, float]
    changes: list[ChoiceReply]


class RoundReply(TypedDict):
    """Of the `count` choices that a screening removed, the first: each as its link, type, units and the reason."""

    kind: str
    designs: str
    count: int
    removed: list[tuple[str, str, int, str]]


class OptimumReply(TypedDict):
    feasible: bool | None
    proven_optimal: bool
    verdict: str
    shortfalls: dict[str, float]
    designs: list[DesignReply]
    count: str
    rounds: list[RoundReply]


class FrontReply(TypedDict):
    """`log` is whether it is best drawn in log Q."""

    log: bool
    resource: str
    proven: bool
    designs: list[DesignReply]


class BoundsReply(TypedDict):
    """`chances` are the cut bound and the path bound again, with all their digits."""

    result: ResultReply
    cut: float | None
    path: float | None
    chances: list[ChanceReply | None]


def _designs(designs: Sequence[gm.Design]) -> list[DesignReply]:
    """Each design lists only the choices in which it differs from the one before."""
    replies: list[DesignReply] = []
    for i, design in enumerate(designs):
        earlier = designs[i - 1].choices if i else [None] * len(design.choices)
        changes = [
            ChoiceReply(
                link=c.link, type=c.type, units=c.units, chance=chance_reply(c.chance), uses=c.uses, spares=c.spares
            )
            for c, before in zip(design.choices, earlier, strict=True)
            if c is not before
        ]
        replies.append({"value": chance_reply(design.value), "used": design.used, "changes": changes})
    return replies


@dataclass(frozen=True)
class _Topics:
    study: gm.Study
    seconds: float
    plans: Plans
    progress: Progress

    def usual(self) -> Document:
        return allocation_document(usual_allocation(baseline(self.study)), whole=True)

    def optimum(self) -> OptimumReply:
        found = optimum_of(self.study, min(self.seconds, MOST_SECONDS), self.plans.budget, self.progress)
        rounds: list[RoundReply] = [
            {
                "kind": each.kind,
                "designs": magnitude(each.designs),
                "count": len(each.removed),
                "removed": [(*choice[:3], reason) for choice, reason in each.removed[:_MOST_REMOVALS]],
            }
            for each in found.rounds
        ]
        return {
            "feasible": found.feasible,
            "proven_optimal": found.proven_optimal,
            "verdict": found.verdict,
            "shortfalls": found.shortfalls,
            "designs": _designs([found.design] if found.design else []),
            "count": magnitude(found.designs),
            "rounds": rounds,
        }

    def front(self) -> FrontReply:
        found = front_of(self.study, FRONT_SECONDS, self.plans.budget, self.progress)
        designs = _designs(found.designs)
        return {"resource": found.resource, "proven": found.proven, "designs": designs, "log": needs_log_scale(found)}

    def bounds(self) -> BoundsReply:
        """Of the study's own values, which are those of a design."""
        study, progress = self.study, self.progress
        result = self.plans.get(study, progress).evaluate(progress=progress)
        cut, path = listed_bounds(gm.structure(study.network, study.connect, progress=progress))
        chances = [bound and chance_reply(bound) for bound in (cut, path)]
        return {"result": result_reply(result), "cut": cut and cut.r, "path": path and path.r, "chances": chances}


TOPICS: dict[str, Topic[_Topics]] = {
    "usual": Topic(Document, _Topics.usual),
    "optimum": Topic(OptimumReply, _Topics.optimum),
    "front": Topic(FrontReply, _Topics.front),
    "bounds": Topic(BoundsReply, _Topics.bounds),
}


def spares_reply(asked: OptimiseRequest, plans: Plans, study: gm.Study, progress: Progress) -> Mapping[str, Any]:
    return topic_of(TOPICS, asked.topic).answer(_Topics(study, asked.seconds, plans, progress))


def options_reply(asked: OptionsRequest, study: gm.Study) -> OptionsReply:
    if asked.file.name:
        return _options_of_table(study, asked.file.data(), asked.file.name)
    usual = usual_allocation(baseline(study), asked.most)
    return {"allocation": allocation_document(usual, whole=True), **notes_of([])}


def _options_of_table(study: gm.Study, data: bytes, name: str) -> OptionsReply:
    """Budgets for its resources are kept; with none, the first gets one to start from."""
    draft = Draft(Options())
    options = read_options(data, name, draft)
    with reading(name, data):
        for option in options:
            study.network.link_index(option.link)
    resources, earlier = resources_of(options), study.allocation.budgets if study.allocation else {}
    budgets = {name: amount for name, amount in earlier.items() if name in resources}
    budgets = budgets or {name: float(f"{2 * one_of_each(options, name):.2g}") for name in resources[:1]}
    return {
        "allocation": allocation_document(gm.Allocation(options, budgets)),
        **notes_of(draft.notes),
    }
