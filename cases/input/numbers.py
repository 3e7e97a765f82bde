"""Numbers as people type them."""

import re

from timberfem.geometry.errors import InputError

_NUMBER = re.compile(
    r"([+-]?) ?((?:\d{1,3}(?:[ '’]\d{3})+(?!\d)|\d|[.,](?=\d))[\d.,]*)([eE][+-]?\d+)?(.*)",
    re.ASCII | re.S,
)
_SPACES = re.compile(r"[\s\u200b\ufeff]+")


def tidy(text: str) -> str:
    """Text without outer space, and with plain spaces and minus signs inside."""
    return _SPACES.sub(" ", text).strip().replace("−", "-").replace("–", "-")


def split_number(text: str, marks: str = "") -> tuple[float, str]:
    """The number with which a text starts, and the rest of it.

    `marks` holds the decimal marks that the surrounding table is seen to use.
    """
    match = _NUMBER.fullmatch(tidy(text))
    if not match:
        raise InputError(f'"{text}" does not start with a number; write it like 2.5 or "2.5 m"')
    sign, body, exponent, rest = match.groups("")
    plain = _plain(re.sub("[ '’]", "", body), text, marks)
    return float(sign + plain + exponent), rest.strip()


def _plain(body: str, text: str, marks: str) -> str:
    """The digits, with a point as their only separator."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", body):
        if len(marks) != 1:
            raise InputError(
                f'"{text}" is ambiguous, as the comma may mark thousands or decimals; write'
                f" {body.replace(',', '')} or {body.replace(',', '.')}"
            )
        return body.replace(",", "." if marks == "," else "")
    if "," in marks and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", body):
        raise InputError(
            f'"{text}" is ambiguous in this table, as the point may mark thousands; write'
            f" {body.replace('.', '')} or {body}0"
        )
    if re.fullmatch(r"\d*[.]?\d*|\d*,\d+", body):
        return body.replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", body):
        return body.replace(",", "")
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?", body):
        return body.replace(".", "").replace(",", ".")
    raise InputError(f'"{text}" is not a number; write it like 1200.5')
