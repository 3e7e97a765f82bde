"""Round numbers for magnifications, scale bars and colour bars."""

from math import ceil, floor, log10

from timberfem.post.quantities import digits, true_minus
from timberfem.post.scenes.scene import Scale


def round_down(number: float) -> float:
    """The nearest of 1, 2, 5, 10, 20 and so on that is no larger."""
    power = 10.0 ** floor(log10(number) + 1e-9)
    return next(step * power for step in (5, 2, 1) if step * power <= number * (1 + 1e-8))


def scale_ticks(scale: Scale, is_short: bool = False) -> dict[float, str]:
    """Both ends of a colour bar, and the round values between them that leave the ends room."""
    low, high = scale.limits
    step, room = (
        round_down((high - low) / (1.9 if is_short else 2.6)),
        (high - low) / (5 if is_short else 8),
    )
    inner = range(ceil((low + room) / step), floor((high - room) / step) + 1)
    ticks = (low, *(step * count for count in inner), high)
    return {tick: true_minus(digits(tick)) for tick in ticks}
