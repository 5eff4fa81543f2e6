"""How a command prints its answer."""

import json
from typing import Any

import click

import geomodel as gm
from dashboard.cli.inputs import Command, network_options
from geomodel.criterion import describe_criterion
from geomodel.errors import counted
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
        "Connectivity only: no pressure, capacity, flow direction or common-cause failure.",
    ]
    click.echo("\n".join(lines), err=options.get("csv_path") == "-")
