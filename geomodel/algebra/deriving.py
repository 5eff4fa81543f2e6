"""One call from a network to a formula."""

from collections.abc import Sequence

from geomodel.algebra.exact import Exact
from geomodel.algebra.formula import Formula
from geomodel.criterion import Criterion, checked_criterion
from geomodel.engine.budget import Progress, silent
from geomodel.network import Network

FORMS = {
    "expanded": "Expanded",
    "compact": "Compact form",
    "polynomial": "All links equal",
    "polynomial-q": "All links equal, in q",
    "section": "The section, in symbols",
    "section-exact": "The section, in exact fractions",
    "closed": "Closed form",
    "closed-equal": "Closed form, all links equal",
    "recursion": "Ring recursion",
}
MOST_TERMS = 2_000


def formula(
    network: Network,
    form: str = "expanded",
    connect: Criterion = "all",
    *,
    axes: Sequence[str] | None = None,
    progress: Progress = silent,
) -> Formula:
    """R as a formula; docs/mathematics.md describes the forms. A section is over `axes`, or the first two links.

    Raises LimitError, with the size, for one that would be too large to read.
    """
    from geomodel.algebra.forms import Writer

    return Writer(Exact(network, checked_criterion(network, connect), progress), axes, MOST_TERMS).write(form)
