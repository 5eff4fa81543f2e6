"""Sizes past which input is refused at once. docs/formats.md lists them for users."""

from geomodel.errors import LimitError

FILE_BYTES = 50_000_000
UNPACKED_BYTES = 100_000_000
LINKS = 200_000
NODES = 200_000
NESTING = 32
TABLE_COLUMNS = 1_000
TABLE_CELLS = 10_000_000
SHARE_LINK_CHARACTERS = 8_000
SHARE_LINK_UNPACKED_BYTES = 8_000_000
FREE_LINKS = 16
CHOICES_A_LINK = 1_000
CHOICES = 500_000


def check(count: int, limit: int, what: str, remedy: str = "Use a part of the network.") -> None:
    if count > limit:
        raise LimitError(f"{count:,} {what} are past the limit of {limit:,}", remedy)
