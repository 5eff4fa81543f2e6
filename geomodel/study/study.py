"""The study value."""

from dataclasses import dataclass, field

from geomodel.criterion import Criterion, named_nodes
from geomodel.errors import InputError
from geomodel.network import Network
from geomodel.study.view import View


@dataclass(frozen=True)
class Study:
    """A network with its values, the criterion, and the view.

    The criterion may still lack its sources or nodes, as while a network is being drawn; evaluating says so.
    """

    network: Network
    connect: Criterion = "all"
    view: View = field(default_factory=View)

    def __post_init__(self) -> None:
        if self.connect not in ("all", "supply"):
            object.__setattr__(self, "connect", named_nodes(self.network, self.connect))
        view = self.view
        axes = view.axes or ()
        third = [view.family.link] if view.family and view.family.link is not None else []
        for id in (*axes, *view.sliders, *third):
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
    }
    connect = study.connect if isinstance(study.connect, str) else [id for id in study.connect if id in nodes]
    return Study(network, connect, view.model_copy(update=changes))
