"""The study value."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from geomodel.criterion import Criterion, named_nodes
from geomodel.errors import InputError
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.spares import Allocation
from geomodel.study.view import Earlier, View


@dataclass(frozen=True)
class Study:
    """A network with its values, the criterion, the view, and perhaps a problem of redundancy.

    The criterion may still lack its sources or nodes, as while a network is being drawn; evaluating says so.
    """

    network: Network
    connect: Criterion = "all"
    view: View = field(default_factory=View)
    allocation: Allocation | None = None

    def __post_init__(self) -> None:
        if self.connect not in ("all", "supply"):
            object.__setattr__(self, "connect", named_nodes(self.network, self.connect))
        view = self.view
        axes = view.axes or ()
        third = [view.family.link] if view.family and view.family.link is not None else []
        options = self.allocation.options if self.allocation else ()
        for id in (*axes, *view.sliders, *third, *(each.link for each in view.before), *(o.link for o in options)):
            self.network.link_index(id)
        if len({*axes, *third}) < len(axes) + len(third):
            raise InputError("the view uses one link for two axes", "Each axis needs a link of its own.")


def with_network(study: Study, network: Network) -> Study:
    """The study on a changed network, without its references to links and nodes that are gone."""
    links, nodes, view = {k.id for k in network.links}, {n.id for n in network.nodes}, study.view
    changes = {
        "axes": view.axes if links.issuperset(view.axes or ()) else None,
        "sliders": tuple(id for id in view.sliders if id in links),
        "family": view.family if view.family and view.family.link in {None, *links} else None,
        "before": tuple(value for value in view.before if value.link in links),
    }
    connect = study.connect if isinstance(study.connect, str) else [id for id in study.connect if id in nodes]
    asked = study.allocation
    asked = asked and replace(asked, options=[option for option in asked.options if option.link in links])
    return Study(network, connect, view.model_copy(update=changes), asked)


def with_design(study: Study, values: Mapping[str, Chance]) -> Study:
    """With the links' values of a design, in place of any earlier design, and the values before it to compare with."""
    network = baseline(study)
    changed = network.with_values(links=values)
    before = tuple(
        Earlier(link=old.id, r=old.r, q=old.q, applied=new.q)
        for old, new in zip(network.links, changed.links, strict=True)
        if (old.r, old.q) != (new.r, new.q)
    )
    return replace(study, network=changed, view=study.view.model_copy(update={"before": before}))


def baseline(study: Study) -> Network:
    """The network without the design that is being compared, so that another can be tried. Later edits stay."""
    network = study.network
    kept = [each for each in study.view.before if network.links[network.link_index(each.link)].q == each.applied]
    return network.with_values(links={each.link: Chance(each.r, each.q) for each in kept})


def network_before(study: Study) -> Network:
    return study.network.with_values(links={each.link: Chance(each.r, each.q) for each in study.view.before})
