"""The commands that keep a study: save and share."""

from pathlib import Path
from typing import Any

import click

import geomodel as gm
from dashboard.cli.inputs import network_options, study_of
from geomodel.writers import export_notes


@click.command()
@click.argument("network")
@click.option("-o", "--output", required=True, metavar="FILE", help="A .json study, or a .csv or .graphml network.")
@network_options
def save(network: str, output: str, **options: Any) -> None:
    """Save NETWORK with its values as a study, or export it."""
    gm.save(study := study_of(network, options), output)
    for note in export_notes(study.network, Path(output).suffix.lower().lstrip(".")):
        click.echo(note, err=True)
    click.echo(f"Wrote {output}.", err=True)


@click.command()
@click.argument("network")
@click.option("--server", default="http://127.0.0.1:8050/", show_default=True, help="The dashboard to point to.")
@network_options
def share(network: str, server: str, **options: Any) -> None:
    """Print a link that opens NETWORK in the dashboard."""
    click.echo(gm.share_link(study_of(network, options), server))
