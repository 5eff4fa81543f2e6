"""Scenes on paper, through matplotlib. Lengths are in points, and nothing is transparent, so EPS looks like PDF."""
