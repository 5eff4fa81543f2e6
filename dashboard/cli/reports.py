"""How a command prints its answer."""

import json
from typing import Any

import click

import geomodel as gm
from dashboard.cli.inputs import Command, network_options
from geomodel.criterion import describe_criterion
from geomodel.errors import counted
from geomodel.figures.supply_export import supported
from geomodel.probability import HOURS_A_YEAR, format_number
from geomodel.writers import table_csv, write_atomically


def answer_options(command: Command) -> Command:
    command = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")(command)
    return click.argument("network")(network_options(command))


def csv_option(what: str) -> Command:
    return click.option("--csv", "csv_path", metavar="FILE", help=f"Also write {what} as a table; - prints it.")


def write_table(options: dict[str, Any], header: list[str], rows: list[list[Any]]) -> None:
    if options["csv_path"] == "-":
        if options["as_json"]:
            raise gm.InputError("--csv - and --json both ask for standard output", "Give --csv a file, or drop one.")
        # In UTF-8 like the files, so that ids stay whole, but without Excel's mark, which other programs trip over.
        click.echo(table_csv(header, rows).removeprefix("\ufeff").encode(), nl=False)
    elif options["csv_path"]:
        write_atomically(options["csv_path"], table_csv(header, rows))


def aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]


def yearly(result: gm.Result, interruptions: float | None) -> dict[str, float | None]:
    return {"hours_a_year": supported(result, HOURS_A_YEAR), "interruptions_a_year": interruptions}


def yearly_lines(study: gm.Study, facts: dict[str, float | None], result: gm.Result) -> list[str]:
    """Under other criteria than "demand", only where failure rates show that Q is a share of time."""
    hours, often = facts["hours_a_year"], facts["interruptions_a_year"]
    if hours is None or (study.connect != "demand" and not often):
        return []
    time = "about " * (result.method != "exact") + f"{format_number(hours, 5)} hours a year"
    count = "" if often is None else f", in {format_number(often, 5)} interruptions a year"
    if study.connect != "demand":
        return [f"Down for {time}{count}."]
    names = "that is SAIDI" if often is None else "these are SAIDI and SAIFI"
    why = " Interruptions a year need a failure rate for all that can fail." * (
        often is None and result.method == "exact"
    )
    return [
        f"The average unit of demand is without supply for {time}{count}.",
        f"With customers as demand, {names}.{why}",
    ]


def _left_out(network: gm.Network) -> str:
    others = ["switching time"] * bool(network.valves) + ["common-cause failure"] * (not network.groups)
    *first, last = "pressure", "capacity", "flow direction", *others
    return f"Connectivity only: no {', '.join(first)} or {last}."


def report(study: gm.Study, options: dict[str, Any], facts: dict[str, Any], text: str) -> None:
    network = study.network
    if options["as_json"]:
        size = {"nodes": len(network.nodes), "links": len(network.links), "connect": study.connect}
        click.echo(json.dumps(size | facts))
        return
    lines = [
        f"{network.name}: {counted(len(network.nodes), 'node')}, {counted(len(network.links), 'link')}",
        text,
        f"R is the probability that {describe_criterion(network, study.connect)}.",
        _left_out(network),
    ]
    click.echo("\n".join(lines), err=options.get("csv_path") == "-")
