"""The ways in which links may be built from parallel units, and what is asked of them."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from geomodel import limits
from geomodel.errors import InputError, listed, quoted, unknown
from geomodel.network import Network, checked_chance
from geomodel.probability import Chance

Objective = Literal["exact", "cut-bound"]


@dataclass(frozen=True)
class Option:
    """`link` may be `min` to `max` parallel units of `type`, each of which `uses` these amounts of resources.

    With no `chance` a unit is as reliable as the link is now. The first `built` units exist already, and use nothing.
    """

    link: str
    type: str = "unit"
    chance: Chance | None = None
    min: int = 1
    max: int = 1
    uses: Mapping[str, float] = field(default_factory=dict)
    built: int = 0

    def __post_init__(self) -> None:
        name = f"{quoted(self.type)} for link {quoted(self.link)}"
        if self.chance is not None:
            object.__setattr__(self, "chance", checked_chance(self.chance, "link", self.link))
        if not all(isinstance(count, int) and count >= 0 for count in (self.min, self.max, self.built)):
            raise InputError(f"the units of {name} are not whole numbers from 0 up", "Correct min, max or built.")
        if self.min > self.max:
            raise InputError(f"{name} has min {self.min} above max {self.max}", "Swap or correct them.")
        limits.check(self.max, limits.CHOICES_A_LINK, f"units of {name}", "Lower max.")
        uses = {resource: _amount(value, f"the {resource} of {name}") for resource, value in self.uses.items()}
        object.__setattr__(self, "uses", uses)


@dataclass(frozen=True)
class Allocation:
    """A problem as a study keeps it: the highest `objective` within the `budgets` or, with a `target`, the least of
    the resource to `minimize`. It may be unfinished, as while it is being typed; solving says what it lacks.
    """

    options: Sequence[Option]
    budgets: Mapping[str, float] = field(default_factory=dict)
    objective: Objective = "exact"
    target: float | None = None
    minimize: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "options", tuple(self.options))
        budgets = {name: _amount(value, f"the budget for {quoted(name)}") for name, value in self.budgets.items()}
        object.__setattr__(self, "budgets", budgets)
        if self.objective not in get_args(Objective):
            raise unknown("objective", self.objective, get_args(Objective))
        if self.target is not None:
            Chance.of_r(self.target, "a target for R")
        for (link, type), count in Counter((option.link, option.type) for option in self.options).items():
            if count > 1:
                raise InputError(f"link {quoted(link)} has the type {quoted(type)} twice", "Rename or remove one.")


def _amount(value: float, what: str) -> float:
    try:
        if 0 <= float(value) < 1e100:
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{what} is {quoted(value)}", "Give a number that is not negative.")


def resources_of(options: Iterable[Option]) -> list[str]:
    return list(dict.fromkeys(name for option in options for name in option.uses))


def named_resource(name: str, resources: Sequence[str]) -> str:
    """The resource that a user means, in any letter case."""
    found = [name] if name in resources else [known for known in resources if known.casefold() == name.casefold()]
    if len(found) == 1:
        return found[0]
    remedy = f"The options use {listed(resources)}." if resources else "Give the options a column such as cost."
    raise InputError(f"there is no resource {quoted(name)}", remedy)


def doubling(network: Network, most: int = 2) -> list[Option]:
    """Any link may get spares like itself, up to `most` units in all.

    Each spare uses its "length" in metres, which leaves out pumps and valves. Where no link has a length, each uses
    one of the resource "spares".
    """
    measured = [link for link in network.links if link.length]
    return [
        Option(k.id, "same", None, 1, most, {"length": k.length} if k.length else {"spares": 1}, built=1)
        for k in measured or network.links
    ]


def usual_allocation(network: Network, most: int = 2) -> Allocation:
    """A first problem for any network: spares for 5% of its length, or else for about a third of its links."""
    options = doubling(network, most)
    if length := one_of_each(options, "length"):
        return Allocation(options, {"length": float(f"{0.05 * length:.15g}")})
    return Allocation(options, {"spares": math.ceil(len(options) / 3)} if options else {})


def one_of_each(options: Iterable[Option], resource: str) -> float:
    """The use of one unit on every link, of its cheapest type. Budgets may be given as a share of this."""
    least: dict[str, float] = {}
    for option in options:
        least[option.link] = min(least.get(option.link, math.inf), option.uses.get(resource, 0.0))
    return math.fsum(least.values())
