"""Studies on their way to the page, and the changes to them that need the library."""

from collections.abc import Sequence
from dataclasses import replace

from dashboard.service.notices import notice_of
from dashboard.service.replies import StudyReply
from dashboard.service.requests import CHANGE_FIELDS, ApplyRequest, ChangeRequest
from geomodel import Chance, InputError, Study, grow
from geomodel.errors import quoted
from geomodel.figures.layout import placed
from geomodel.laws import Outages
from geomodel.network import Network, restricted, with_outages
from geomodel.probability import PERFECT
from geomodel.sensitivity.ageing import aged
from geomodel.study.document import to_document
from geomodel.study.study import with_compared_values, with_design, with_network


def study_reply(study: Study) -> StudyReply:
    """The document and its summary."""
    notes = list(map(notice_of, study.network.summary()))
    return {"study": to_document(replace(study, network=placed(study.network))), "notes": notes}


def applied(asked: ApplyRequest, study: Study) -> Study:
    if asked.values:
        return with_compared_values(study, {id: Chance(*pair) for id, pair in asked.values.items()})
    return with_design(study, asked.design)


def changed(asked: ChangeRequest, study: Study) -> Study:
    network, change, nodes = study.network, asked.change, asked.subject == "nodes"
    numbers = [getattr(asked, name) for name in CHANGE_FIELDS.get(change, ())]
    if None in numbers:
        raise InputError(f"the change {quoted(change)} needs {' and '.join(CHANGE_FIELDS[change])}", "Reload the page.")
    match change, numbers:
        case "drop-closed", []:
            network = network.without_closed()
        case "largest-part", []:
            network = network.largest_part()
        case "add" | "remove" | "close" | "open", [0 | 1 as ring]:
            network = grow(network, change, ring)
        case "age", [years]:
            network = aged(network, years)
        case "rate-per-km", [rate, hours] if not nodes:
            network = _with_link_outages(network, Outages("rate_per_km", rate, hours), asked.only)
        case "rate" | "mtbf" as kind, [value, hours] if not nodes:
            network = _with_link_outages(network, Outages(kind, value, hours), asked.only)
        case "rate" | "mtbf" as kind, [value, hours]:
            ids = [node.id for node in network.nodes] if asked.only is None else asked.only
            network = network.with_values(nodes=dict.fromkeys(ids, Outages(kind, value, hours).chance() or PERFECT))
        case _:
            raise InputError(f"the change {quoted(change)} is not known", "Reload the page.")
    return with_network(study, network)


def _with_link_outages(network: Network, outages: Outages, only: Sequence[str] | None) -> Network:
    if only is None:
        return with_outages(network, outages)
    chosen = [network.links[network.link_index(id)] for id in dict.fromkeys(only)]
    rated = with_outages(restricted(network, network.nodes, chosen), outages)
    links = {link.id: link for link in (*network.links, *rated.links)}
    return replace(network, links=tuple(links.values()), notes=rated.notes)
