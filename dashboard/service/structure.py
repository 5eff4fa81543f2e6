"""What the Structure page shows."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import geomodel as gm
from dashboard.service.parts import Reply, part, topic_reply
from dashboard.service.plans import Plans
from geomodel.algebra.curves import Curves, beside_bounds, beside_others
from geomodel.algebra.deriving import FORMS
from geomodel.algebra.exact import Exact
from geomodel.algebra.shapes import shape_of
from geomodel.algebra.structures import LinkSet
from geomodel.engine.budget import Progress
from geomodel.errors import magnitude
from geomodel.figures.kinds import MOST_DRAWINGS

_MOST_TERMS = 300
_MOST_GROWN_TERMS = 200


class _Topics:
    def __init__(self, study: gm.Study, plans: Plans, progress: Progress) -> None:
        self._study, self._plans, self._progress = study, plans, progress
        self._structure = gm.structure(study.network, study.connect, progress=progress)

    def overview(self) -> Reply:
        found, shape = self._structure, shape_of(self._study.network)
        ids = [link.id for link in found.network.links]
        return {
            "all": magnitude(1 << len(ids)),
            "operating": part(lambda: magnitude(found.operating_states)),
            "trees": part(lambda: magnitude(found.spanning_trees)),
            "shape": shape and {"kind": shape.kind, "chains": [[ids[i] for i in chain] for chain in shape.chains]},
            "terms": part(
                lambda: [state.failed for state in found.states(operating_only=True, most=_MOST_GROWN_TERMS)]
            ),
        }

    def formulas(self) -> Reply:
        from geomodel.algebra.forms import Writer

        study = self._study
        writer = Writer(Exact(study.network, study.connect, self._progress), study.view.axes, _MOST_TERMS)

        def written(form: str) -> Reply:
            found = writer.write(form)
            return {name: getattr(found, name) for name in ("typeset", "latex", "python", "spreadsheet", "note")}

        forms = []
        for form, title in FORMS.items():
            with suppress(gm.InputError):  # the form is for another kind of network
                forms.append({"form": form, "title": title, **part(partial(written, form))})
        return {"forms": forms, "curves": part(partial(self._curves, beside_others))}

    def _curves(self, beside: Callable[..., Curves], *given: gm.Structure) -> Reply:
        r, lines = beside(self._plans.get(self._study, self._progress), *given, self._progress)
        return {"r": r.tolist(), "lines": [[name, values.tolist()] for name, values in lines]}

    def states(self) -> Reply:
        found = self._structure
        return {
            "counts": part(lambda: [magnitude(count) for count in found.states_by_failures]),
            "gallery": part(lambda: found.states(operating_only=True, most=MOST_DRAWINGS)),
            "table": part(found.states),
            "sums": part(found.inclusion_exclusion),
        }

    def cuts(self) -> Reply:
        found = self._structure
        cuts = part(lambda: found.cuts)
        paths: Sequence[LinkSet] | Reply = part(lambda: found.paths)
        bounds = {}
        if not isinstance(cuts, dict) and cuts.complete:
            bounds["cut"] = found.cut_bound
        if not isinstance(paths, dict):
            bounds["path"] = found.path_bound
        return {
            "cuts": cuts if isinstance(cuts, dict) else vars(cuts),
            "paths": paths,
            "bounds": {name: bound() for name, bound in bounds.items()},
            "curves": part(partial(self._curves, beside_bounds, found)) if bounds else None,
        }


def structure_reply(topic: str, plans: Plans, study: gm.Study, progress: Progress) -> Reply:
    topics = _Topics(study, plans, progress)
    return topic_reply(topic, topics.overview, topics.formulas, topics.states, topics.cuts)
