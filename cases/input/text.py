"""The text of a user's file, whatever saved it."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from timberfem.geometry.errors import InputError, Problem

MAX_FILE_BYTES = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Source:
    """A file's text with plain line ends, and a warning if its encoding had to be guessed."""

    name: str
    text: str
    warnings: tuple[str, ...] = ()


def read_source(path: Path) -> Source:
    def refuse(message: str) -> InputError:
        return InputError.of([Problem("", message)], str(path))

    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise refuse(f"cannot be read: {error.strerror}; check the name and the folder") from None
    if len(data) > MAX_FILE_BYTES:
        raise refuse(f"is larger than the limit of {MAX_FILE_BYTES // 2**20} MB; split the work")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text or data.startswith(b"PK\x03\x04"):
        raise refuse("is not a text file in a known encoding; save it as UTF-8 text")
    warnings: tuple[str, ...] = ()
    if encoding.startswith("cp"):
        warnings = (
            f"{path.name} is not UTF-8 and was read as Windows-{encoding[2:]}. Numbers are"
            " unaffected; if names look wrong, save it as UTF-8.",
        )
    # A no-break space, pasted from a document, looks like any other and must act like one.
    text = text.strip("\ufeff\x1a").replace("\u00a0", " ")
    return Source(str(path), re.sub(r"\r+\n?", "\n", text), warnings)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if even + odd > len(data[:400]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Cyrillic words consist of high bytes; Western ones hold one or two.
        return "cp1251" if re.search(rb"[\xc0-\xff]{4}", data) else "cp1252"
    return "utf-8"
