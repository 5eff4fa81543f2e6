"""Studies on their way to the page, and the changes to them that need the library."""

import re
from dataclasses import replace
from typing import Any

from dashboard.service.parts import without_flags
from geomodel import Chance, InputError, Network, Study, grow
from geomodel.errors import quoted
from geomodel.figures.layout import placed
from geomodel.sensitivity.ageing import aged
from geomodel.study.document import to_document
from geomodel.study.study import with_network

_FLAG_CLAUSE = re.compile(r"[;.] --([a-z-]+) [a-z ]+\.$")


def study_reply(study: Study) -> dict[str, Any]:
    """The document and its summary. Where a sentence ends by naming a flag, the page offers a button instead."""
    notes = []
    for sentence in study.network.summary():
        flag = _FLAG_CLAUSE.search(sentence)
        notes.append({"text": without_flags(_FLAG_CLAUSE.sub(".", sentence)), "offer": flag and flag[1]})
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
            network = network.with_rate(rate, hours, per_km=True)
        case "rate", [rate, hours]:
            network = _with_every(network, Chance.of_rate(rate, hours), nodes)
        case "mtbf", [mtbf, mttr]:
            network = _with_every(network, Chance.of_times(mtbf, mttr), nodes)
        case _:
            raise InputError(f"the change {quoted(change)} is not known", "Reload the page.")
    return with_network(study, network)


def _with_every(network: Network, chance: Chance, nodes: bool) -> Network:
    return network.with_values(node_r=chance) if nodes else network.with_values(r=chance)
