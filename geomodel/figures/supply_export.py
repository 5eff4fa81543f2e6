"""The supply of every node as rows, CSV and GeoJSON."""

import json
import math
from typing import Any

from geomodel.digits import significant
from geomodel.engine.result import Result, error_of
from geomodel.errors import InputError, quoted
from geomodel.network import Network
from geomodel.probability import HOURS_A_YEAR
from geomodel.sensitivity.supply import Supply
from geomodel.writers import table_csv


def supported(result: Result, factor: float = 1.0) -> float | None:
    """Q times the factor, with just the digits that its interval supports; None if there are none."""
    error = 0.0 if result.method == "exact" else float(error_of(result))
    value = significant(factor * result.unreliability, factor * error)
    return None if math.isnan(value) else value


def supply_rows(network: Network, supply: Supply) -> list[dict[str, Any]]:
    """One for each node, with None for what is not known."""
    often = supply.interruptions_a_year
    return [
        {
            "id": node.id,
            "label": node.label,
            "demand": float(supply.demand[i]),
            "unreliability": supported(result := supply.results[i]),
            "hours_a_year": supported(result, HOURS_A_YEAR),
            "interruptions_a_year": None if often is None else float(often[i]),
            "method": result.method,
            "q_lower": result.q_lower,
            "q_upper": result.q_upper,
        }
        for i, node in enumerate(network.nodes)
    ]


def supply_text(network: Network, supply: Supply, kind: str) -> str:
    """As "csv", or as "geojson": a point for each node, or no geometry where it has no position."""
    rows = supply_rows(network, supply)
    if kind == "csv":
        return table_csv(list(rows[0]), [list(row.values()) for row in rows])
    if kind != "geojson":
        raise InputError(f"the supply cannot be saved as {quoted(kind)}", "End the name with .csv or .geojson.")
    places = {node.id: node.position for node in network.nodes if node.position}
    if scale := network.longitude_scale:
        places = {id: (round(x / scale, 6), y) for id, (x, y) in places.items()}
    features = (
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": places[row["id"]]} if row["id"] in places else None,
            "properties": row,
        }
        for row in rows
    )
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    return f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'
