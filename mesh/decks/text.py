"""Words and numbers that any solver can read."""

import textwrap
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

_LOOKALIKES = str.maketrans({"×": "x", "·": " ", "−": "-", "–": "-", "—": "-", "°": " deg"})


def inert(text: str) -> str:
    """A user's words as one line of printable ASCII. Other letters become their code points."""
    letters = unicodedata.normalize("NFKD", " ".join(text.translate(_LOOKALIKES).split()))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "".join(letter if " " <= letter <= "~" else f"<{ord(letter):X}>" for letter in bare)


def comment(mark: str, *paragraphs: str) -> list[str]:
    """Comment lines of at most 72 characters, which is all that the oldest readers take."""
    width = 71 - len(mark)
    return [f"{mark} {line}" for text in paragraphs for line in textwrap.wrap(inert(text), width)]


@lru_cache(maxsize=4096)  # a deck repeats the same few factors
def real(value: float, width: int) -> str:
    """A number with a decimal point, and as many digits as fit in a field."""
    text, digits = repr(float(value) + 0.0), 17
    while len(text) > width or "." not in text:
        digits -= 1
        mantissa, _, power = f"{value:#.{digits}g}".partition("e")
        text = mantissa.rstrip("0") + (f"e{int(power):+d}" if power else "")
    return text.upper()


def save(path: Path, lines: Iterable[str]) -> None:
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)
