"""Refuse a tow that cannot float, with the nearest ones that can.

Each limit is found by solving, and is rounded to the side on which the tow works.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil, floor, log10, sqrt

from timberfem.cases.kinds.towed_boom.keys import BoomKeys, TowedBoomCase
from timberfem.geometry.errors import InputError
from timberfem.geometry.towed_boom import Tow
from timberfem.solvers.formulas.prasil.angles import FULL_LENGTH
from timberfem.solvers.formulas.prasil.shape import Fault, NoShapeError, towed_shape

_PRECISION = 1e-6
_TRAILING_FAULTS = (Fault.TRAILING_OVERFULL, Fault.COLLISION)
_GROWTH = (1.0, 1.05, 1.2, 1.5, 2.0, 3.0, 5.0, 10.0)
_SHARES = (0.0, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97, 1.0)


@lru_cache(maxsize=256)
def _fault(tow: Tow) -> Fault | None:
    try:
        towed_shape(tow)
    except NoShapeError as error:
        return error.fault
    return None


@dataclass(frozen=True)
class _Search:
    """Looks along one change to a tow for the first that has no fault, or only a `spared` one."""

    tow: Tow
    spared: Collection[Fault] = ()

    def works(self, tow: Tow) -> bool:
        return _fault(tow) in (None, *self.spared)

    def first(self, changed: Callable[[float], Tow], trials: list[float]) -> float | None:
        """The limit between the last of the `trials` that fails and the first that works."""
        failing = trials[0]
        for working in trials:
            if self.works(changed(working)):
                break
            failing = working
        else:
            return None
        while abs(working - failing) > _PRECISION * max(working, failing):
            middle = (working + failing) / 2
            failing, working = (
                (failing, middle) if self.works(changed(middle)) else (middle, working)
            )
        return working

    def longer(self, changed: Callable[[float], Tow], length: float, area: float) -> float | None:
        least = max(length, FULL_LENGTH * sqrt(area) / 2)
        return self.first(changed, [least * growth for growth in _GROWTH])

    def emptier(self, changed: Callable[[float], Tow], length: float, area: float) -> float | None:
        most = min(area, 4 * (length / FULL_LENGTH) ** 2)
        return self.first(changed, [most / growth**2 for growth in _GROWTH])

    def attach_towards(self, goal: tuple[float, float]) -> str | None:
        (port, starboard), length = self.tow.attach, self.tow.length
        step = 10.0 ** (floor(log10(length)) - 2)

        def places(share: float) -> tuple[float, float]:
            first, second = (
                port + share * (goal[0] - port),
                starboard + share * (goal[1] - starboard),
            )
            return round(first / step) * step, round(second / step) * step

        share = self.first(lambda share: _attached(self.tow, places(share)), list(_SHARES))
        if share is None:
            return None
        return "move {}.attach to [{:g}, {:g}] m".format(_fitting(self.tow), *places(share))


def refusal(case: TowedBoomCase, fault: Fault) -> InputError:
    tow = case.build()
    if fault is Fault.OVERFULL:
        return _lead_overfull(case.boom, tow)
    if case.trailing and fault in _TRAILING_FAULTS:
        return _trailing_too_close(case.trailing, tow, fault)
    return _lopsided(tow)


def _lead_overfull(keys: BoomKeys, tow: Tow) -> InputError:
    def lengthened(length: float) -> Tow:
        first, second = (place * length / tow.length for place in tow.attach)
        return _attached(replace(tow, length=length), (first, second))

    for search in (_Search(tow), _Search(tow, (*_TRAILING_FAULTS, Fault.LOPSIDED))):
        length = search.longer(lengthened, tow.length, tow.area)
        area = search.emptier(lambda area: replace(tow, area=area), tow.length, tow.area)
        if length or area:
            break
    fitted = " when cinched" if tow.cinch else " with a raft in tow" if tow.trailing else ""
    moved = f", with {_fitting(tow)}.attach moved in proportion" if fitted else ""
    remedies = [_lengthen(length, moved), _unload("boom", keys, area)]
    if cinch := tow.cinch:
        trials = [cinch.length + share * (tow.length / 2 - cinch.length) for share in _SHARES]
        slack = search.first(lambda tie: replace(tow, cinch=replace(cinch, length=tie)), trials)
        remedies.append(f"let cinch.length out to {_rounded(slack, ceil)} m" if slack else None)
    fault = f"{tow.length:g} m is too short for {tow.area:g} m² of wood{fitted}"
    message = _sentence(fault, remedies)
    if search.spared and any(remedies):
        message += f". The [{_fitting(tow)}] table will then need a change too"
    return InputError(message, "boom.length")


def _trailing_too_close(keys: BoomKeys, tow: Tow, fault: Fault) -> InputError:
    search, trailing = _Search(tow), tow.trailing
    assert trailing is not None

    def changed(length: float = trailing.length, area: float = trailing.area) -> Tow:
        return replace(tow, trailing=replace(trailing, length=length, area=area))

    length = search.longer(changed, trailing.length, trailing.area)
    area = search.emptier(lambda area: changed(area=area), trailing.length, trailing.area)
    remedies = [_lengthen(length), _unload("trailing", keys, area)]
    if fault is Fault.TRAILING_OVERFULL:
        text = f"{trailing.length:g} m of boom is too short for {trailing.area:g} m² of wood"
    else:
        text = f"the rafts would collide with a trailing.length of {trailing.length:g} m"
    remedies.append(search.attach_towards((tow.length / 2, tow.length / 2)))
    if not any(remedies):
        ample = changed(length=max(trailing.length, 2 * FULL_LENGTH * sqrt(trailing.area)))
        moved = _Search(ample).attach_towards((tow.length / 2, tow.length / 2))
        length = ample.runs["trailing"]
        remedies.append(moved and f"make trailing.length {_rounded(length, ceil)} m and {moved}")
        length = None
    return InputError(_sentence(text, remedies), "trailing.length" if length else "trailing.attach")


def _lopsided(tow: Tow) -> InputError:
    first, second = tow.attach
    half = (second - first) / 2
    remedy = _Search(tow).attach_towards((tow.length / 2 - half, tow.length / 2 + half))
    text = f"at [{first:g}, {second:g}] m {Fault.LOPSIDED.value}, which the method does not cover"
    return InputError(_sentence(text, [remedy]), f"{_fitting(tow)}.attach")


def _fitting(tow: Tow) -> str:
    return "cinch" if tow.cinch else "trailing"


def _attached(tow: Tow, attach: tuple[float, float]) -> Tow:
    return replace(
        tow,
        cinch=tow.cinch and replace(tow.cinch, attach=attach),
        trailing=tow.trailing and replace(tow.trailing, attach=attach),
    )


def _lengthen(length: float | None, proviso: str = "") -> str | None:
    if length is None:
        return None
    limit = _rounded(length, ceil, 5)
    return f"make it {_rounded(length, ceil, 3)} m or more (the limit is {limit} m{proviso})"


def _unload(name: str, keys: BoomKeys, area: float | None) -> str | None:
    if area is None:
        return None
    amount, unit = (keys.wood_volume * area / keys.area, "m³") if keys.wood_volume else (area, "m²")
    return f"cut {name}.{keys.wood_key} to {_rounded(amount, floor)} {unit}"


def _rounded(value: float, way: Callable[[float], int], digits: int = 4) -> str:
    """To a few digits, and no coarser than whole units; without commas, so that it can be typed."""
    decimals = max(digits - 1 - floor(log10(value)), 0)
    return f"{way(value * 10**decimals) / 10**decimals:.{decimals}f}"


def _sentence(fault: str, remedies: list[str | None]) -> str:
    found = ", or ".join(filter(None, remedies))
    return f"{fault}; {found or 'no one change mends it, so check the lengths, areas and units'}"
