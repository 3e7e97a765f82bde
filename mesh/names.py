"""A user's names, as files and messages can hold them."""

import re
from collections.abc import Iterable, Sequence
from itertools import count

_LONGEST = 100  # bytes, for gmsh and SU2


def printable(text: str) -> str:
    """One line, with a space for each character that cannot be printed."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def distinct_names(names: Iterable[str], forbidden: str) -> list[str]:
    """Short names with _ for each match of a pattern, numbered where that has made two alike."""
    found: dict[str, None] = {}
    for name in names:
        allowed = re.sub(forbidden, "_", printable(name))
        free = short = allowed.encode()[:_LONGEST].decode(errors="ignore")
        numbers = count(len(found) + 1)
        while free in found:
            free = f"{short}_{next(numbers)}"
        found[free] = None
    return list(found)


def spreadsheet_text(text: str) -> str:
    """Text for a CSV file, which a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def listed(words: Sequence[str], most: int = 12) -> str:
    """The first few words, and how many more there are."""
    more = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more
