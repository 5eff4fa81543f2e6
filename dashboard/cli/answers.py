"""The commands that compute: evaluate and slice."""

import json
from dataclasses import asdict
from typing import Any

import click

import geomodel as gm
from dashboard.cli.inputs import Command, budget_of, budget_options, network_options, study_of
from dashboard.cli.progress import shown_progress
from geomodel.errors import counted, quoted
from geomodel.geometry.pairs import opening_pair
from geomodel.geometry.section import twist_meaning
from geomodel.network import describe_criterion, split_ids
from geomodel.probability import format_chance, format_number
from geomodel.writers import table_csv, write_atomically


def _answer_options(command: Command) -> Command:
    command = click.option("--csv", "csv_path", metavar="FILE", help="Also write the result as a table.")(command)
    command = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")(command)
    return click.argument("network")(network_options(budget_options(command)))


def _report(
    study: gm.Study, options: dict[str, Any], facts: dict[str, Any], rows: list[dict[str, Any]], text: str
) -> None:
    network = study.network
    if options["csv_path"]:
        write_atomically(options["csv_path"], table_csv(list(rows[0]), [list(row.values()) for row in rows]))
    if options["as_json"]:
        size = {"nodes": len(network.nodes), "links": len(network.links), "connect": study.connect}
        click.echo(json.dumps(size | facts))
        return
    click.echo(f"{network.name}: {counted(len(network.nodes), 'node')}, {counted(len(network.links), 'link')}")
    click.echo(text)
    click.echo(f"R is the probability that {describe_criterion(study.connect)}.")
    click.echo("Connectivity only: no pressure, capacity, flow direction or common-cause failure.")


@click.command()
@_answer_options
def evaluate(network: str, **options: Any) -> None:
    """The probability R that NETWORK is connected, and Q = 1 - R."""
    study = study_of(network, options)
    with shown_progress() as progress:
        result = gm.evaluate(study.network, study.connect, budget=budget_of(options), progress=progress)
    advice = (
        ""
        if result.method == "exact"
        else "\nThe exact value is past the budget: see --max-seconds and --max-megabytes."
    )
    _report(study, options, asdict(result), [asdict(result)], f"{result}{advice}")


@click.command("slice")
@click.option("--axes", metavar="A,B", help="The two free links.  [default: a study's own, or a telling pair]")
@_answer_options
def slice_(network: str, axes: str | None, **options: Any) -> None:
    """The surface of R over two links of NETWORK, with all others fixed."""
    study = study_of(network, options)
    ids = study.view.axes if axes is None else split_ids(axes, (link.id for link in study.network.links))
    if ids is not None and len(ids) != 2:
        raise gm.InputError(f"--axes {quoted(axes)} does not name two links", "Write --axes A,B.")
    for id in ids or ():
        study.network.link_index(id)
    with shown_progress() as progress:
        plan = gm.plan(study.network, study.connect, budget=budget_of(options), progress=progress)
        if not (ids := ids or opening_pair(plan)):
            raise gm.InputError("a surface needs two links, and this network has fewer", "Use evaluate instead.")
        surface = gm.section(plan, ids, progress=progress)
    corners = surface.results
    facts = {
        "axes": surface.links,
        "corners": surface.corners.tolist(),
        "twist": surface.twist,
        "kind": surface.kind,
        "saddle": surface.saddle,
        "curvature": surface.curvature,
        "unreliability_corners": corners.unreliability.tolist(),
        "lower_corners": corners.lower.tolist(),
        "upper_corners": corners.upper.tolist(),
        **asdict(surface.at()),
    }
    rows = [{f"r[{ids[0]}]": x, f"r[{ids[1]}]": y, **asdict(corners[x, y])} for x in (0, 1) for y in (0, 1)]
    _report(study, options, facts, rows, _described(surface))


def _described(surface: gm.Section) -> str:
    a, b = surface.links
    lines = [f"{surface.kind.capitalize()} over {a} and {b} ({surface.method})", f"  {surface.equation}"]
    for x, y in ((0, 0), (1, 0), (0, 1), (1, 1)):
        corner = surface.results[x, y]
        quality = "" if corner.method == "exact" else f" ({corner.quality})"
        lines.append(f"  c{x}{y} = {format_chance(corner.reliability, corner.unreliability, 12)}{quality}")
    lines.append(f"  twist {format_number(surface.twist)}: {twist_meaning(surface)}")
    if surface.saddle:
        x_text, y_text = map(format_number, surface.saddle)
        lines.append(f"  saddle point ({x_text}, {y_text}), curvature {format_number(surface.curvature)}")
    x_text, y_text = (format_chance(*chance) for chance in surface.point)
    lines.append(f"Cut at r[{b}] = {y_text}: {surface.cut(b).equation}")
    lines.append(f"Cut at r[{a}] = {x_text}: {surface.at()}")
    return "\n".join(lines)
