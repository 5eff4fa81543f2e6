"""The colours of every picture; the page gets them from here too. Marks use Okabe and Ito's colour-blind-safe set."""

from collections.abc import Sequence

COLOURS = {
    "x": "#d55e00",
    "y": "#0072b2",
    "target": "#b0468b",
    "ink": "#17242f",
    "muted": "#5b6b79",
    "grid": "#e3e8ec",
    "before": "#6b4fbb",
    "spare": "#c2410c",
    "ruling": "#3f6b6b",
}
SURFACE = ["#f7f1d4", "#cde6c3", "#93cfbd", "#5cb0b4"]
"""From the lowest reliability in view to the highest."""
LINKS = ["#f0b429", "#8fae4e", "#3f948c", "#465b73"]
"""From unreliable to reliable, by the number of nines: 0 to 3 and more."""
MEASURE = ["#c9d1d8", "#f0b429", "#e0611a", "#8f1048"]
"""From the least important link to the most."""
FAMILY = ["#44aa99", "#d4b94e", "#5544aa", "#cc6677", "#5aaede", "#117733", "#aa4499", "#999933", "#882255"]
"""After Paul Tol's colour-blind-safe muted set, with the palest and the darkest drawn in to serve as lines."""


def mixed(one: str, other: str, share: float) -> str:
    """The colour `share` of the way from one to the other."""
    channels = ((1 - share) * int(one[i : i + 2], 16) + share * int(other[i : i + 2], 16) for i in (1, 3, 5))
    return "#" + "".join(f"{round(channel):02x}" for channel in channels)


def along(ramp: Sequence[str], share: float) -> str:
    place = min(max(share, 0.0), 1.0) * (len(ramp) - 1)
    first = min(int(place), len(ramp) - 2)
    return mixed(ramp[first], ramp[first + 1], place - first)
