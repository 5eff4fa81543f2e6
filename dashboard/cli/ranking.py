"""The command that ranks the links and nodes: importance."""

import math
from dataclasses import asdict
from typing import Any

import click

import geomodel as gm
from dashboard.cli.inputs import budget_of, budget_options, number_of, study_of
from dashboard.cli.progress import shown_progress
from dashboard.cli.reports import aligned, answer_options, csv_option, report, write_table
from dashboard.service.parts import json_number
from geomodel.probability import format_chance, format_number
from geomodel.sensitivity.measures import MEASURES, column, ranked


@click.command()
@click.option("--sort", type=click.Choice(list(MEASURES)), default="birnbaum", show_default=True)
@click.option("--top", type=click.IntRange(1), default=20, show_default=True, help="How many rows to print.")
@click.option("--target", metavar="R", help="Also give the reliability that each link would need.")
@answer_options
@csv_option("every row")
@budget_options
def importance(network: str, sort: str, top: int, target: str | None, **options: Any) -> None:
    """Which links of NETWORK matter most, and which of the nodes that can fail."""
    study = study_of(network, options)
    with shown_progress() as progress:
        plan = gm.plan(study.network, study.connect, budget=budget_of(options), progress=progress)
        found = gm.importance(plan)
        needs = None if target is None else gm.needs(plan, number_of(target, "--target"), progress=progress)
    for note in found.notes:
        click.echo(note, err=True)
    rows: list[dict[str, Any]] = [
        {"id": name, "reliability": plan.variables[name].r} | {key: json_number(row[key]) for key in MEASURES}
        for name, row in found.variables.items()
    ]
    facts = asdict(found.result) | {"links": rows[: len(found.links)], "variables": rows}
    if needs:
        facts["needed_together"] = needs.together and needs.together.r
        for row, chance in zip(rows, needs.variables.values(), strict=True):
            row["needed"] = chance and chance.r
    write_table(
        options, ["id", "reliability", *MEASURES, *["needed"] * bool(needs)], [list(row.values()) for row in rows]
    )
    report(study, options, facts, _described(found, needs, sort, top))


def _described(found: gm.Importance, needs: gm.Needs | None, sort: str, top: int) -> str:
    def needed(chance: gm.Chance | None) -> str:
        return format_chance(*chance) if chance else "none suffices"

    names, order = list(found.variables), ranked(column(found, sort))
    heading = "Link" if len(names) == len(found.links) else "Variable"
    rows = [[heading, *(title for title, _ in MEASURES.values()), *["Needed alone"] * bool(needs)]]
    for i in order[:top]:
        values = found.variables[names[i]].values()
        cells = [
            "-" if math.isnan(value) else "inf" if math.isinf(value) else format_number(value, 4) for value in values
        ]
        rows.append([names[i], *cells, *([needed(needs.variables[names[i]])] if needs else [])])
    lines = aligned(rows)
    lines += [f"... and {len(order) - top:,} more (--top, --csv and --json give them)"] * (len(order) > top)
    lines += [f"{title}: {meaning}" for title, meaning in MEASURES.values()]
    lines += [f"For the target, all links together need: {needed(needs.together)}"] if needs else []
    return "\n".join([str(found.result), *lines])
