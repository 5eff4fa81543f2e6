"""All that sections and sensitivity need of R: a function of degree one in each of some named variables."""

from collections.abc import Mapping, Sequence
from typing import Protocol, runtime_checkable

from geomodel.engine.budget import Progress, silent
from geomodel.engine.result import Gradient, Result, Results
from geomodel.probability import Chance


@runtime_checkable
class Multilinear(Protocol):
    """A probability that has degree one in each variable, and never falls as one rises. `Plan` is one."""

    @property
    def variables(self) -> Mapping[str, Chance]:
        """The present value of each, by name. Whatever is given for every variable follows this order."""

    @property
    def links(self) -> Sequence[str]:
        """The first variables: those that "all links at one value" moves, and that the arrays of results follow."""

    def evaluate(self, r: float | None = None, *, q: float | None = None, progress: Progress = silent) -> Result:
        """At the present values, or with all `links` at this one."""

    def gradient(self, r: Mapping[str, float] | None = None) -> Gradient:
        """At the present values, but for those given. Raises LimitError if the function can only be sampled."""

    def corners(self, links: Sequence[str], *, progress: Progress = silent) -> Results:
        """With each of these variables at 0 or 1: one array axis for each."""

    def lines(self) -> tuple[Result, Results, Results]:
        """The present result; and for every variable, the result with it alone at 0, and with it alone at 1.

        The gradient gives these ends only as differences, which lose the digits of a tiny R and have no bounds.
        """
