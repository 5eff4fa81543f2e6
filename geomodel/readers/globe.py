"""Longitude and latitude to a flat map, and to lengths."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from geomodel.elements import Point
from geomodel.errors import Notice, counted, listed
from geomodel.readers.draft import Draft
from geomodel.readers.facts import Entry

RADIUS = 6_371_008.8
"""The Earth's mean, in metres. Distances on this sphere are within 0.6% of those on the ellipsoid."""


def on_globe(place: Point) -> bool:
    return abs(place[0]) <= 360 and abs(place[1]) <= 90


def in_space(place: Point) -> tuple[float, float, float]:
    longitude, latitude = map(math.radians, place)
    ring = RADIUS * math.cos(latitude)
    return ring * math.cos(longitude), ring * math.sin(longitude), RADIUS * math.sin(latitude)


def length_of(course: Sequence[Point]) -> float | None:
    """In metres, along great circles; None unless these are two or more places on the globe."""
    if len(course) < 2 or not all(map(on_globe, course)):
        return None
    chords = (math.dist(a, b) for a, b in pairwise(map(in_space, course)))
    return round(sum(2 * RADIUS * math.asin(min(1.0, chord / (2 * RADIUS))) for chord in chords), 3)


def _note_lengths(entries: list[Entry], draft: Draft) -> None:
    lacking = [entry.id for entry in entries if entry.metres is None]
    if len(lacking) == len(entries):
        draft.notes.append("The coordinates are not longitudes and latitudes, so the links have no lengths.")
        return
    text = "Lengths are great-circle distances from longitude and latitude, and so the least that a link can have."
    if lacking:
        text += f" An end has no place for {counted(len(lacking), 'link')}, left without a length: {listed(lacking)}."
    if nil := [entry.id for entry in entries if entry.metres == 0]:
        text += f" Both ends are in one place, for a length of 0, on {counted(len(nil), 'link')}: {listed(nil)}."
    draft.notes.append(text)


def _check_lengths(entries: list[Entry], draft: Draft) -> None:
    """Stated lengths that are far from those on the map are in another unit than they were read in."""
    pairs = ((draft.links[entry.id].length, entry.metres) for entry in entries)
    if (ratios := [stated / mapped for stated, mapped in pairs if stated and mapped]) and not 0.7 < median(ratios) < 3:
        text = f"The lengths are about {median(ratios):.2g} times those on the map, so their unit is doubtful."
        draft.notes.append(Notice(text, "columns", "--column length_km=NAME or length_m=NAME sets it"))


def place(degrees: Mapping[str, Point], entries: list[Entry], draft: Draft) -> None:
    """Position nodes and bends by longitude and latitude, with east-west distances true at their mean latitude.

    Also says that the lengths come from the map, or checks those that the file states against it.
    """
    if not degrees:
        return
    stated = any(role == "length" for role, _ in draft.preview.roles.values())
    (_check_lengths if stated else _note_lengths)(entries, draft)
    unplaced = [id for id, at in degrees.items() if at == (0, 0)]
    if unplaced and not stated and all(at == (0, 0) or math.hypot(*at) > 3 for at in degrees.values()):
        draft.notes.append(f"The place 0, 0 may stand for none, and would make lengths wrong, at {listed(unplaced)}.")
    latitude = sum(y for _, y in degrees.values()) / len(degrees)
    squeeze = draft.longitude_scale = math.cos(math.radians(latitude)) if abs(latitude) < 85 else 1.0

    def flat(at: Point) -> Point:
        return round(at[0] * squeeze, 6), at[1]

    draft.nodes |= {id: replace(draft.nodes[id], position=flat(at)) for id, at in degrees.items()}
    draft.links |= {id: replace(k, bends=tuple(map(flat, k.bends))) for id, k in draft.links.items() if k.bends}
