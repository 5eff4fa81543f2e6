"""Studies on their way to the page, and the changes to them that need the library."""

from dataclasses import replace
from typing import Any

from dashboard.service.parts import without_flags
from geomodel import InputError, Study, grow
from geomodel.errors import Notice, quoted, without_flag
from geomodel.figures.layout import placed
from geomodel.laws import Outages
from geomodel.network import with_outages
from geomodel.sensitivity.ageing import aged
from geomodel.study.document import to_document
from geomodel.study.study import with_network


def study_reply(study: Study) -> dict[str, Any]:
    """The document and its summary. Where the command line names a flag, the page offers a button instead."""
    notes = [
        {"text": without_flags(without_flag(note)), "offer": note.offer if isinstance(note, Notice) else None}
        for note in study.network.summary()
    ]
    return {"study": to_document(replace(study, network=placed(study.network))), "notes": notes}


def changed(study: Study, change: str, numbers: list[float], nodes: bool) -> Study:
    network = study.network
    match change, numbers:
        case "drop-closed", []:
            network = network.without_closed()
        case "largest-part", []:
            network = network.largest_part()
        case "add" | "remove" | "close" | "open", [0 | 1 as ring]:
            network = grow(network, change, int(ring))
        case "age", [years]:
            network = aged(network, years)
        case "rate-per-km", [rate, hours] if not nodes:
            network = with_outages(network, Outages("rate_per_km", rate, hours))
        case "rate" | "mtbf" as kind, [value, hours]:
            outages = Outages(kind, value, hours)
            network = network.with_values(node_r=outages.chance()) if nodes else with_outages(network, outages)
        case _:
            raise InputError(f"the change {quoted(change)} is not known", "Reload the page.")
    return with_network(study, network)
