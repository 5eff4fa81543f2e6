"""Captions: what a figure shows, at which fixed values, and how sure it is."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from geomodel.criterion import describe_criterion
from geomodel.engine.result import Result, known_digits
from geomodel.errors import counted
from geomodel.figures.maps import MOST_VALVES
from geomodel.figures.sections import POINT, TARGET_PLANE, directrix, plane, ruled_axes, target_words
from geomodel.figures.stage import Stage
from geomodel.figures.supply_export import supported
from geomodel.figures.supply_map import are_alike
from geomodel.figures.text import Label, Notation, Symbol, is_numbered, joined, number, reliability, variable
from geomodel.geometry.section import Section
from geomodel.network import Network
from geomodel.probability import HOURS_A_YEAR, Chance
from geomodel.redundancy.answers import Front
from geomodel.sensitivity.supply import Supply
from geomodel.spares import Allocation
from geomodel.study.study import Study
from geomodel.variables import in_words, kind_of, other_places, variable_at, variable_of

R = Symbol("R")
_LOG: Label = (", drawn as ", Symbol("Q"), " = 1 − ", R, " on a log scale")
_LISTED = 12


def subject(study: Study) -> Label:
    network = study.network
    valves = f" with {counted(len(network.valves), 'valve')}" * bool(network.valves)
    return R, f" of {network.name}{valves} (the probability that {describe_criterion(network, study.connect)})"


def undrawn_valves(network: Network) -> Label:
    return (f" Its {len(network.valves):,} valves are not drawn.",) * (len(network.valves) > MOST_VALVES)


def fixed_values(network: Network, free: Sequence[str] = ()) -> Label:
    """A sentence on the values of all variables but the `free` ones."""
    return _sentence("Fixed values", [*_link_values(network, free), *_other_values(network, free)])


def _sentence(opening: str, parts: Sequence[Label]) -> Label:
    return (f" {opening}: ", *joined(parts, "; "), ".") if parts else ()


def _link_values(network: Network, free: Sequence[str]) -> list[Label]:
    left_out = set(free)
    numbered, links = is_numbered(k.id for k in network.links), [k for k in network.links if k.id not in left_out]
    groups = defaultdict(list)
    for link in links:
        groups[Chance(link.r, link.q)].append(link.id)
    parts: list[Label] = []
    usual = max(groups, key=lambda chance: len(groups[chance])) if len(links) > _LISTED else None
    if usual and len(links) - len(groups[usual]) > _LISTED:
        span = (*reliability(min(groups)), " to ", *reliability(max(groups)))
        parts.append((f"{counted(len(links), 'link')} at their own values, from ", *span))
    else:
        for chance, ids in groups.items():
            if chance != usual:
                parts.append(joined([*((variable(id, numbered),) for id in ids), reliability(chance, 10)], " = "))
        if usual:
            others = "other " * bool(parts or len(links) < len(network.links))
            parts.append((f"all {len(groups[usual]):,} {others}links at ", *reliability(usual, 10)))
    return parts


def _other_values(network: Network, free: Sequence[str]) -> Iterator[Label]:
    """For each other kind of variable, those that can fail."""
    left_out, kinds, varied = set(free), defaultdict(list), set()
    for each in (variable_at(network, place) for place in other_places(network)):
        if each.name in left_out:
            varied.add(each.kind)
        else:
            kinds[each.kind].append(each.chance)
    for kind, chances in kinds.items():
        span = joined((reliability(chance, 10) for chance in dict.fromkeys((min(chances), max(chances)))), " to ")
        yield f"{counted(len(chances), 'other ' * (kind in varied) + kind)} at ", *span


def _present_values(network: Network, notation: Notation, varied: Sequence[str]) -> list[Label]:
    """Of what a family varies: one variable, or many links."""
    if kind_of(network, varied[0]) != "link":
        return [(notation.symbol(varied[0]), " = ", *reliability(variable_of(network, varied[0]).chance, 10))]
    moved = set(varied)
    return _link_values(network, [link.id for link in network.links if link.id not in moved])


def method(result: Result) -> Label:
    return (" Values are exact.",) if result.method == "exact" else (f" Values are not exact ({result.quality}).",)


def _equation(section: Section, notation: Notation) -> Label:
    pieces: list[str | Symbol] = [R, " = " if section.method == "exact" else " ≈ "]
    for i, (value, links) in enumerate(section.terms):
        pieces.append((" − " if i else "−") if value < 0 else " + " * bool(i))
        pieces += [
            *(("?",) if math.isnan(value) else number(abs(value))),
            *[" "] * bool(links),
            *map(notation.symbol, links),
        ]
    return (*pieces, *["0"] * (not section.terms))


def _at(stage: Stage, axis: int) -> Label:
    return stage.symbols[axis], " = ", *reliability(stage.section.point[axis], 10)


def _over(study: Study, stage: Stage) -> Label:
    (x, y), free = stage.symbols, in_words(study.network, stage.section.links)
    scale = _LOG * stage.height.log
    return *subject(study), " over the reliabilities ", x, " and ", y, f" of {free}", *scale


def _layers(stage: Stage, named: bool) -> Iterator[Label]:
    layers, inside = stage.view.layers, stage.inside(stage.section)

    def called(symbol: Symbol, words: Label) -> Label:
        return (symbol, " (", *words, ")") if named else words

    if "directrices" in layers and named and not stage.family:
        edges = [
            called(directrix(axis, end), (stage.symbols[axis], " = ", *number(stage.ranges[axis][end], 12)))
            for axis in ruled_axes(stage)
            for end in (0, 1)
        ]
        yield " Directrices: ", *joined(edges, ", "), "."
    if "planes" in layers and any(inside):
        planes = [called(plane(stage, axis), _at(stage, axis)) for axis in (0, 1) if inside[axis]]
        yield " Cutting planes: ", *joined(planes, " and "), "."
    elif "lines" in layers and any(inside):
        yield " The bold lines are the cuts ", *joined([_at(stage, i) for i in (0, 1) if inside[i]], " and "), "."
    if "lines" in layers and inside[1] and not stage.family:
        line = _equation(stage.section.cut(stage.section.links[1]), stage.notation)
        yield " The cut at ", *_at(stage, 1), " is the line ", *line, "."
    if "target" in layers and stage.level is not None:
        yield " Target plane: ", *called(TARGET_PLANE, target_words(stage)), "."
    if "point" in layers and all(inside):
        yield _point(stage, named)
    yield (" Hidden edges are dashed.",)


def _point(stage: Stage, named: bool = False) -> Label:
    exact = stage.section.method == "exact"
    value = (" = " if exact else " ≈ ", *reliability(known_digits(stage.section.at()), 10))
    name = (" ", POINT) * named
    return (
        " The point",
        *name,
        " is the state ",
        *_at(stage, 0),
        ", ",
        *_at(stage, 1),
        ", where ",
        R,
        *value,
        ".",
    )


def _before(stage: Stage) -> Label:
    if not stage.before:
        return ()
    sign = " = " if stage.before.method == "exact" else " ≈ "
    return " Dotted: before the design, when ", R, sign, *reliability(known_digits(stage.before.at()), 10), "."


def of_section(kind: str, study: Study, stage: Stage, named: bool, varied: Sequence[str]) -> Label:
    """`named` is whether the parts have their names in the figure, and `varied` what a family varies."""
    section, view = stage.section, stage.view
    fixed = fixed_values(study.network, [*section.links, *varied])
    shown = _point(stage) * all(stage.inside(section))
    if kind == "frame":
        ends = (*number(view.y_range[0], 12), " to ", *number(view.y_range[1], 12))
        lines = (f"Frame of {view.frame_lines} lines of ", *_over(study, stage), ", for ", stage.symbols[1], " from ")
        cut = _equation(section.cut(section.links[1]), stage.notation)
        words = (*lines, *ends, ".", *fixed, " The bold line, at ", *_at(stage, 1), ", is ", *cut, ".", *shown)
    elif kind == "contour":
        border = (" The bold curve is ", *target_words(stage), ".") * (stage.level is not None)
        words = ("Contour map of ", *_over(study, stage), ".", *fixed, *border, *shown)
    else:
        if stage.family:
            values = joined((number(value, 12) for value, _ in stage.family), ", ")
            words = ("Surfaces of ", *_over(study, stage), ", for ", *stage.varies, " = ", *values, ".", *fixed)
        else:
            equation = _equation(section, stage.notation)
            words = ("Surface of ", *_over(study, stage), f": the {section.kind} ", *equation, ".", *fixed)
        if stage.family and "point" in view.layers and shown:
            words += _sentence("For the point", _present_values(study.network, stage.notation, varied))
        words += (*joined(_layers(stage, named), ""), f" {view.projection.capitalize()} projection.")
    return *words, *_before(stage), *method(section.at())


def of_supply(network: Network, supply: Supply, line_art: bool) -> Label:
    shown = (
        "The size of a dot stands for the hours."
        if line_art
        else "The scale of colours is logarithmic, and smaller values are drawn as its lowest."
    )
    sized = " Above a least size, the area of a dot follows its demand." * (not (line_art or are_alike(supply.demand)))
    mean: Label = ()
    if (hours := supported(supply.result, HOURS_A_YEAR)) is not None:
        mean = (" Weighted by demand, the mean is ", *number(hours, 4), " hours a year.")
    valves = f" with {counted(len(network.valves), 'valve')}" * bool(network.valves)
    words = f"Hours a year without supply at each node of {network.name}{valves}. {shown}{sized}"
    return words, *mean, *undrawn_valves(network), *fixed_values(network), *method(supply.result)


def of_front(study: Study, front: Front, asked: Allocation, budgets: Mapping[str, float], log: bool) -> Label:
    what: Label = () if front.objective == "exact" else ("cut bound ", Symbol("R", "H"), " on ")
    words = ("The highest ", *what, *subject(study), f" for each amount of {front.resource}", *_LOG * log, ".")
    links, typed = {o.link for o in asked.options}, {o.link for o in asked.options if o.chance}
    least, most = min(o.min for o in asked.options), max(o.max for o in asked.options)
    kinds = f"one of {counted(len({o.type for o in asked.options}), 'type')}" if typed else "its own reliability"
    built = f" Each of {counted(len(links), 'link')} has {least} to {most} parallel units of {kinds}."
    limits = ", ".join(f"{name} ≤ {amount:.9g}" for name, amount in budgets.items() if name != front.resource)
    held = f" All designs keep {limits}." * bool(limits)
    marked = f" The budget is {budgets[front.resource]:.9g}." if front.resource in budgets else ""
    sure = " Each design is proven optimal." if front.proven else " The designs are greedy, and not proven optimal."
    return *words, built, *fixed_values(study.network, [*typed]), held, marked, sure
