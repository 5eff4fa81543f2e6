"""The colours of every picture; the page gets them from here too. Marks use Okabe and Ito's colour-blind-safe set."""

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
FAMILY = ["#2a9d8f", "#e9b949", "#7b6fd0", "#ee8866", "#77aadd", "#99bb55", "#dd88bb", "#999999", "#aa7744"]
