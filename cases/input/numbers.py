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


def split_number(text: str, decimal_comma: bool | None = None) -> tuple[float, str]:
    """The number with which a text starts, and the rest of it.

    `decimal_comma` says what the surrounding file shows a comma to mean, if it shows it.
    """
    match = _NUMBER.fullmatch(tidy(text))
    if not match:
        raise InputError(f'"{text}" does not start with a number; write it like 2.5 or "2.5 m"')
    sign, body, exponent, rest = match.groups("")
    plain = _plain(re.sub("[ '’]", "", body), text, decimal_comma)
    return float(sign + plain + exponent), rest.strip()


def _plain(body: str, text: str, decimal_comma: bool | None) -> str:
    """The digits, with a point as their only separator."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", body):
        if decimal_comma is None:
            raise InputError(
                f'"{text}" is ambiguous, as the comma may mark thousands or decimals; write'
                f" {body.replace(',', '')} or {body.replace(',', '.')}"
            )
        return body.replace(",", "." if decimal_comma else "")
    if decimal_comma and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", body):
        raise InputError(
            f'"{text}" is ambiguous among decimal commas, as the point may mark thousands; write'
            f" {body.replace('.', '')} or {body.replace('.', ',')}"
        )
    if re.fullmatch(r"\d*[.]?\d*|\d*,\d+", body):
        return body.replace(",", ".")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", body):
        return body.replace(",", "")
    if re.fullmatch(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?", body):
        return body.replace(".", "").replace(",", ".")
    raise InputError(f'"{text}" is not a number; write it like 1200.5')
