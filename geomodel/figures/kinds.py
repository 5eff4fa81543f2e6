"""From a study to the scene and the caption of each kind of figure."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from geomodel.algebra.curves import beside_bounds, beside_others
from geomodel.algebra.structures import structure
from geomodel.elements import life_of
from geomodel.engine.budget import Budget, Progress
from geomodel.engine.planning import Plan, plan, reuse
from geomodel.engine.result import Floats
from geomodel.errors import InputError, LimitError, counted, magnitude
from geomodel.figures import captions
from geomodel.figures.captions import fixed_values, method, subject
from geomodel.figures.charts import BARS, curves_scene, front_scene, importance_scene, time_scene
from geomodel.figures.maps import by_measure, network_scene, states_scene
from geomodel.figures.printing.style import Style
from geomodel.figures.scales import fitting_target
from geomodel.figures.scene import Scene
from geomodel.figures.sections import contour_scene, frame_scene, surface_scene
from geomodel.figures.stage import Stage
from geomodel.figures.supply_map import supply_scene
from geomodel.figures.text import Label, Notation, Symbol, joined, number
from geomodel.geometry.pairs import FEW_LINKS, opening_pair
from geomodel.geometry.section import section
from geomodel.probability import Chance
from geomodel.redundancy.solving import FRONT_SECONDS, front_of
from geomodel.sensitivity.ageing import USUAL_TARGET, forecast, telling_years
from geomodel.sensitivity.measures import MEASURES, Importance, column, importance, ranked
from geomodel.sensitivity.precision import too_wide
from geomodel.sensitivity.supply import supply
from geomodel.spares import named_resource, resources_of
from geomodel.study.study import Study, allocation_of, baseline, network_before
from geomodel.study.view import Family
from geomodel.variables import in_words, with_chances

MOST_DRAWINGS = 500
_NAMED_LINKS = 4
_LOG_SCALE = ". The scale is logarithmic, and smaller values are drawn as its lowest."

Picture = tuple[Scene, Label]


def _quality(found: Importance, values: Floats) -> Label:
    """Refuses to draw a measure of which the bounds tell nothing."""
    blank = 0 if found.result.method == "exact" else int(np.isnan(values).sum())
    if blank and blank == len(values):
        raise too_wide()
    words = f" For {counted(blank, 'link')} these bounds give no value, which needs a larger budget."
    return *method(found.result), *[words] * bool(blank)


@dataclass
class Subject:
    """`planner` is called only if the figure needs a plan, and gives one that can vary what the view names."""

    study: Study
    style: Style
    measure: str | None
    planner: Callable[[], Plan]
    budget: Budget | None
    progress: Progress

    @cached_property
    def plan(self) -> Plan:
        return self.planner()

    def _section(self, kind: str, draw: Callable[[Stage], Scene], family: Family | None = None) -> Picture:
        study, plan = self.study, self.plan
        network, view = study.network, study.view
        if not (axes := view.axes or opening_pair(plan)):
            raise InputError("a surface needs two links, and this network has fewer", "Draw the network instead.")
        notation = Notation.of_network(network)
        stage = Stage(section(plan, axes, progress=self.progress), view, notation)
        if view.target is None:
            stage = replace(
                stage, view=view.model_copy(update={"target": fitting_target(stage.corners(stage.section))})
            )
        varied: list[str] = []
        if family:
            varied = [name for name in (plan.links if family.link is None else [family.link]) if name not in axes]
            if not varied:
                raise InputError("a family needs a link besides the two on its axes", "Choose another link or kind.")
            plans = [reuse(plan, with_chances(network, dict.fromkeys(varied, value))) for value in family.values]
            members = [section(each, axes, progress=self.progress) for each in plans]
            varies: Label = (Symbol("r"), " of all other links")
            if len(varied) <= _NAMED_LINKS:
                varies = joined(((notation.symbol(name),) for name in varied), " = ")
            stage = replace(stage, family=list(zip(family.values, members, strict=True)), varies=varies)
        elif view.before and not view.family:
            stage = replace(stage, before=section(reuse(plan, network_before(study)), axes, progress=self.progress))
        return draw(stage), captions.of_section(kind, study, stage, self.style.line_art, varied)

    def surface(self) -> Picture:
        return self._section("surface", surface_scene)

    def family(self) -> Picture:
        """With none in the view, the paper's values; but a large network only makes sense near its own."""
        links, usual = self.study.network.links, Family()
        if len(links) > FEW_LINKS:
            q = min(0.2, statistics.median(link.q for link in links) or 0.001)
            usual = Family(values=tuple(Chance.of_q(float(f"{q * 2.0**k:.3g}")).r for k in range(-2, 3)))
        return self._section("family", surface_scene, self.study.view.family or usual)

    def frame(self) -> Picture:
        return self._section("frame", frame_scene)

    def contour(self) -> Picture:
        return self._section("contour", contour_scene)

    def network(self) -> Picture:
        network, chosen = self.study.network, () if self.measure else self.study.view.axes or ()
        size = counted(len(network.nodes), "node"), counted(len(network.links), "link")
        words = f"The network {network.name}: {' and '.join(size)}"
        rest = (*captions.undrawn_valves(network), *fixed_values(network))
        if not self.measure:
            bold = f" T{in_words(network, chosen)[1:]} are bold." if chosen else ""
            return network_scene(network, chosen, self.study.connect), (f"{words}.{bold}", *rest)
        found, title = importance(self.plan, progress=self.progress), MEASURES[self.measure][0]
        values = getattr(found, self.measure)
        scene = network_scene(
            network, (), self.study.connect, by_measure(title, values, self.measure.startswith("risk"))
        )
        table = [[*row, value] for row, value in zip(scene.table, [self.measure, *values.tolist()], strict=True)]
        caption = (f"{words}, drawn by their {title} importance for ", *subject(self.study), _LOG_SCALE)
        return replace(scene, table=table), (*caption, *rest, *_quality(found, values))

    def supply(self) -> Picture:
        """Whatever the study's criterion is."""
        network, line_art = self.study.network, self.style.line_art
        if self.study.connect == "demand":
            found = supply(self.plan, progress=self.progress)
        else:
            found = supply(network, budget=self.budget, progress=self.progress)
        return supply_scene(network, found, line_art), captions.of_supply(network, found, line_art)

    def _yes_or_no(self) -> "Subject":
        """States, cuts and paths under "demand" are those of "supply"."""
        if self.study.connect != "demand":
            return self
        study = replace(self.study, connect="supply")
        planner = partial(plan, study.network, "supply", budget=self.budget, progress=self.progress)
        return replace(self, study=study, planner=planner)

    def states(self) -> Picture:
        network = self.study.network
        found = structure(network, self.study.connect, progress=self.progress)
        states = found.states(operating_only=True, most=MOST_DRAWINGS)
        counts = (
            f"The {len(states)} of the {magnitude(1 << len(network.links))} states of the links that count towards "
        )
        caption = (
            counts,
            *subject(self._yes_or_no().study),
            ", by the number of failed links. Failed links are dashed.",
        )
        return states_scene(network, self.study.connect, states, self.style.size / self.style.points), caption

    def _equal_links(self, beside: str) -> Label:
        nodes = fixed_values(self.study.network, [link.id for link in self.study.network.links])
        words = (" with every link at ", Symbol("r"), f", beside {beside}.")
        return "Reliability ", *subject(self.study), *words, *nodes, " Values are exact."

    def curves(self) -> Picture:
        network = self.study.network
        usual = self.study.connect == "all" and not any(node.chance.q for node in network.nodes)
        others = "other structures" + ", whose nodes never fail and must all reach each other" * (not usual)
        others += ", and in which each link fails alone" * bool(network.valves or network.groups)
        return curves_scene(*beside_others(self.plan, self.progress)), self._equal_links(others)

    def bounds(self) -> Picture:
        found = structure(self.study.network, self.study.connect, progress=self.progress)
        asked = self._yes_or_no()
        r, lines = beside_bounds(asked.plan, found, self.progress)
        return curves_scene(r, lines), asked._equal_links("its " + " and ".join(name for name, _ in lines[1:]))

    def importance(self) -> Picture:
        usual = "improvement_potential" if self.study.connect == "demand" else "birnbaum"
        found, measure = importance(self.plan, progress=self.progress), self.measure or usual
        title, meaning = MEASURES[measure]
        values = column(found, measure)
        rows = "links" if len(values) == len(found.links) else "variables"
        which = f"the {BARS} leading {rows} of {len(values):,}" if len(values) > BARS else f"the {rows}"
        caption = (f"{title} importance of {which} for ", *subject(self.study), f". {meaning}")
        tied = int(np.isclose(values, values[ranked(values)[:1]].max(initial=0), 1e-4, 0).sum())
        caption += (f" {tied:,} {rows} share the highest value to four digits.",) * (tied > BARS)
        return importance_scene(found, measure), (*caption, *fixed_values(self.study.network), *_quality(found, values))

    def time(self) -> Picture:
        network, target = self.study.network, self.study.view.target
        found = forecast(self.plan, progress=self.progress)
        years = telling_years(found)
        results, lives = found.at(years), set(map(life_of, network.links)) - {None}
        ageing = [link.id for link in network.links if life_of(link)]
        law: Label = ("lifetimes of their own",)
        if len(lives) == 1 and (life := lives.pop()):
            law = ("a Weibull lifetime of scale ", *number(life.years), " years and shape ", *number(life.shape))
        words = (f" from new, without repair; {counted(len(ageing), 'link')} with ", *law, ".")
        caption = ("Reliability ", *subject(self.study), *words, *fixed_values(network, ageing), *method(results[0]))
        return time_scene(years, results, USUAL_TARGET if target is None else target), caption

    def front(self) -> Picture:
        found = front_of(self.study, FRONT_SECONDS, self.budget, self.progress)
        if not found.designs:
            cause = (
                "no design fits the other budgets" if found.proven else "no design was found within the other budgets"
            )
            raise LimitError(cause, "Raise them.")
        asked, network = allocation_of(self.study), baseline(self.study)
        budgets = {named_resource(name, resources_of(asked.options)): most for name, most in asked.budgets.items()}
        first = network.links[network.link_index(asked.options[0].link)]
        unit = "m" if asked.options[0].uses.get(found.resource) == first.length else ""
        scene = front_scene(found, unit, budgets.get(found.resource), asked.target)
        return scene, captions.of_front(replace(self.study, network=network), found, asked, budgets, scene.axes[1].log)


KINDS: dict[str, Callable[[Subject], Picture]] = {
    name: getattr(Subject, name)
    for name in (
        "surface",
        "family",
        "frame",
        "contour",
        "network",
        "supply",
        "states",
        "curves",
        "bounds",
        "importance",
        "time",
        "front",
    )
}
