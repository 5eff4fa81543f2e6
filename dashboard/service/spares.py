"""What the Optimise page shows."""

from collections.abc import Sequence

import geomodel as gm
from dashboard.service.parts import Reply, result_reply, topic_reply
from dashboard.service.plans import Plans
from geomodel.engine.budget import Progress
from geomodel.errors import magnitude, without_flag
from geomodel.readers import read_options, reading
from geomodel.readers.draft import Draft, Options
from geomodel.redundancy.answers import listed_bounds
from geomodel.redundancy.solving import FRONT_SECONDS, front_of, optimum_of
from geomodel.spares import one_of_each, resources_of, usual_allocation
from geomodel.study.document import allocation_document
from geomodel.study.study import baseline

MOST_SECONDS = 300.0
_MOST_REMOVALS = 2000


def _designs(designs: Sequence[gm.Design]) -> list[Reply]:
    """Each design lists only the choices in which it differs from the one before."""
    replies: list[Reply] = []
    for i, design in enumerate(designs):
        earlier = designs[i - 1].choices if i else [None] * len(design.choices)
        changes = [
            {**choice._asdict(), "chance": choice.chance._asdict()}
            for choice, before in zip(design.choices, earlier, strict=True)
            if choice is not before
        ]
        replies.append({"value": design.value._asdict(), "used": design.used, "changes": changes})
    return replies


def spares_reply(topic: str, seconds: float, plans: Plans, study: gm.Study, progress: Progress) -> Reply:
    def usual() -> Reply:
        return allocation_document(usual_allocation(baseline(study)), whole=True)

    def optimum() -> Reply:
        found = optimum_of(study, min(seconds, MOST_SECONDS), plans.budget, progress)
        rounds = [
            {
                "kind": each.kind,
                "designs": magnitude(each.designs),
                "count": len(each.removed),
                "removed": [[*choice[:3], reason] for choice, reason in each.removed[:_MOST_REMOVALS]],
            }
            for each in found.rounds
        ]
        return {
            **{name: getattr(found, name) for name in ("feasible", "proven_optimal", "verdict", "shortfalls")},
            "designs": _designs([found.design] if found.design else []),
            "count": magnitude(found.designs),
            "rounds": rounds,
        }

    def front() -> Reply:
        found = front_of(study, FRONT_SECONDS, plans.budget, progress)
        return {"resource": found.resource, "proven": found.proven, "designs": _designs(found.designs)}

    def bounds() -> Reply:
        """Of the study's own values, which are those of a design."""
        result = plans.get(study, progress).evaluate(progress=progress)
        cut, path = listed_bounds(gm.structure(study.network, study.connect, progress=progress))
        chances = [bound and bound._asdict() for bound in (cut, path)]
        return {"result": result_reply(result), "cut": cut and cut.r, "path": path and path.r} | {"chances": chances}

    return topic_reply(topic, usual, optimum, front, bounds)


def options_reply(study: gm.Study, data: bytes, name: str) -> Reply:
    """The options of a table. Budgets for its resources are kept; with none, the first gets one to start from."""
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
        "notes": list(map(without_flag, draft.notes)),
    }
