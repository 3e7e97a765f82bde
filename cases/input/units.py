"""Values with units. We read the number ourselves and give pint only units that we have vetted."""

import re
from functools import cache
from importlib.resources import files
from math import isfinite
from typing import TYPE_CHECKING, Any

from timberfem.cases.input.numbers import split_number
from timberfem.geometry.errors import InputError

if TYPE_CHECKING:
    from pint import UnitRegistry

# Far beyond any structure, and near enough to 1 that products of a few values stay finite.
LARGEST, SMALLEST = 1e20, 1e-30

_MEASURES = {
    "": "a plain number",
    "m": "a length",
    "m^2": "an area",
    "m^3": "a volume",
    "m^4": "a second moment of area",
    "kg": "a mass",
    "s": "a time",
    "deg": "an angle",
    "N": "a force",
    "N*m": "a moment",
    "N/m": "a force per length",
    "Pa": "a pressure",
    "m/s": "a speed",
    "m/s^2": "an acceleration",
    "kg/m^3": "a density",
    "Hz": "a frequency",
}
_TONS = "it may be a metric, long or short ton; write t for 1000 kg, or tf for its weight"
_AMBIGUOUS = {"ton": _TONS, "tons": _TONS, "mt": _TONS, "kt": "write kn for knots, or give t"}
_MILLI_OR_MEGA = ("mN", "mn", "mNm", "mnm", "mPa", "Mm")
_SPELLINGS = str.maketrans(
    {"°": "deg", "º": "deg", "%": "percent", "·": "*", "⋅": "*", "⁻": "-"}
    | dict(zip("¹²³⁴", "1234", strict=True))
)
_FACTOR = re.compile(r"([*/.]| )? ?([^\W\d_]+) ?(?:\^|\*\*)? ?(-?[1-4])?(?: (?=[*/]))?")


def quantity(value: object, unit: str) -> float:
    """A number, or a text such as "30 ft", in `unit`. A bare number is in that unit already."""
    if isinstance(value, str):
        number, given = split_number(value)
        try:
            number *= conversion(given, unit) if given else 1.0
        except InputError as error:
            raise InputError(f'"{value}": {error}') from None
    elif isinstance(value, int | float) and not isinstance(value, bool):
        number = value
    else:
        example = f' or a text such as "2.5 {unit}"' if unit else ""
        raise InputError(f"needs a number{example}, not {describe(value)}")
    if abs(number) > LARGEST or not isfinite(number):
        raise InputError(f"{describe(value)} is not a usable number; give one below {LARGEST:g}")
    return float(number) if abs(number) > SMALLEST else 0.0


def is_unit(text: str) -> bool:
    try:
        _parse(text)
    except InputError:
        return False
    return True


def describe(value: object) -> str:
    """A value as its file would show it, kept short."""
    if isinstance(value, dict | list | tuple):
        return "a table" if isinstance(value, dict) else "a list"
    text = f'"{value}"' if isinstance(value, str) else str(value).lower()
    return text if len(text) <= 60 else f"{text[:57]}..."


@cache
def conversion(given: str, unit: str) -> float:
    """How many of `unit` make one `given`."""
    if given == unit:
        return 1.0
    wanted, readings = _parse(unit), [_parse(given)]
    if "kn" in given.casefold():  # kilonewtons and knots differ only in letter case
        readings += [_parse(re.sub(r"(?i)\bkn\b", name, given)) for name in ("kN", "kn")]
    for reading in readings:
        if reading.dimensionality == wanted.dimensionality:
            return float((reading / wanted).to_base_units().magnitude)
    found = readings[0]
    measure = next(
        (
            words
            for u, words in _MEASURES.items()
            if _parse(u).dimensionality == found.dimensionality
        ),
        "another kind of quantity",
    )
    remedy = f"give it in {unit} or a like unit" if unit else "leave out the unit"
    if (found * _parse("g")).dimensionality == wanted.dimensionality:
        remedy = "for a weight write kgf, tf or lbf"
    elif given == "g":
        remedy += "; g is gravity, and a gram is written gram"
    needed = _MEASURES.get(unit, f"a quantity in {unit}")
    raise InputError(f"{given} is {measure}, and this key needs {needed}; {remedy}")


@cache
def _definitions() -> tuple[str, ...]:
    text = (files("timberfem.cases.input") / "units.txt").read_text(encoding="utf-8")
    return tuple(line for line in text.splitlines() if not line.startswith("#"))


@cache
def _registry() -> "UnitRegistry[Any]":
    from pint import UnitRegistry

    registry: UnitRegistry[Any] = UnitRegistry(None)
    for line in _definitions():
        registry.define(line)
    return registry


@cache
def _names() -> dict[str, str]:
    """Each spelling of a unit, and its name in the registry."""
    names = {"in": "inch"}
    for line in _definitions():
        name, _, *aliases = line.split(" = ")
        names |= dict.fromkeys([name, *aliases], name)
    return names


def _known(word: str) -> str:
    names = _names()
    if word in names:
        return names[word]
    if word.casefold() in _AMBIGUOUS:
        raise InputError(f"{word} is ambiguous: {_AMBIGUOUS[word.casefold()]}")
    for spelling, name in names.items():
        # Letter case is forgiven, except where it tells milli from mega.
        if spelling.casefold() == word.casefold() and word not in _MILLI_OR_MEGA:
            return name
    raise InputError(
        f"{word} is not a known unit; use one of {', '.join(dict.fromkeys(names.values()))}"
    )


def _parse(text: str) -> Any:
    """One of a unit such as "kN/m²", as a pint quantity. All after a stroke is divided by."""
    one, position, sign = _registry().Quantity(1.0), 0, 1
    plain = text.translate(_SPELLINGS).removeprefix("1 ").replace("1/", "/", text.startswith("1/"))
    plain = re.sub(r"/ ?\((.*)\)$", r"/\1", plain)
    while position < len(plain):
        match = _FACTOR.match(plain, position)
        if not match or len(plain) > 40:
            raise InputError("give one number and its unit; arithmetic is not evaluated")
        sign = -1 if match[1] == "/" else sign
        one = one * _registry().Quantity(1.0, _known(match[2])) ** (sign * int(match[3] or 1))
        position = match.end()
    return one
