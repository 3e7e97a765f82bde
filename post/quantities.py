"""Summary keys and SI values, as an engineer reads them."""

from math import floor, log10

# A key's ending → the units to show it in, largest first, each with its size in SI.
_UNITS: dict[str, tuple[tuple[str, float], ...]] = {
    "N": (("kN", 1e3), ("N", 1.0)),
    "Nm": (("kN·m", 1e3), ("N·m", 1.0)),
    "N_per_m": (("kN/m", 1e3), ("N/m", 1.0)),
    "Nm_per_rad": (("kN·m/rad", 1e3), ("N·m/rad", 1.0)),
    "Pa": (("MPa", 1e6), ("kPa", 1e3), ("Pa", 1.0)),
    "W": (("kW", 1e3), ("W", 1.0)),
    "m": (("m", 1.0), ("mm", 1e-3)),
    "m2": (("m²", 1.0), ("cm²", 1e-4)),
    "m3": (("m³", 1.0), ("cm³", 1e-6)),
    "m4": (("cm⁴", 1e-8),),
    "kg": (("t", 1e3), ("kg", 1.0)),
    "kg_m2": (("t·m²", 1e3), ("kg·m²", 1.0)),
    "kg_per_m": (("kg/m", 1.0),),
    "kg_per_m3": (("kg/m³", 1.0),),
    "m_per_s": (("m/s", 1.0),),
    "m_per_s2": (("m/s²", 1.0),),
    "rad_per_s": (("rad/s", 1.0),),
    "per_s": (("1/s", 1.0),),
    "per_m": (("1/m", 1.0),),
    "s": (("s", 1.0),),
    "Hz": (("Hz", 1.0),),
    "deg": (("°", 1.0),),
    "percent": (("%", 1.0),),
    "": (("", 1.0),),
}
_ENDINGS = sorted(filter(None, _UNITS), key=len, reverse=True)


def split_key(key: str) -> tuple[str, str]:
    """A summary key's words and unit: "tension_port_N" gives ("tension port", "N")."""
    unit = next((ending for ending in _ENDINGS if key.endswith(f"_{ending}")), "")
    return key.removesuffix(f"_{unit}").replace("_", " "), unit


def display_unit(size: float, unit: str) -> tuple[str, float]:
    """The symbol, and its size in SI, that suits values up to `size`."""
    choices = _UNITS[unit]
    return next((choice for choice in choices if size == 0 or size >= choice[1]), choices[-1])


def digits(value: float, significant: int = 4) -> str:
    """A number to a few significant digits, without an exponent unless it is extreme."""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{significant - 1}e}"
    decimals = max(significant - 1 - floor(log10(abs(value))), 0)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def show(value: float, unit: str = "") -> str:
    """An SI value in engineers' units: show(43888.6, "N") is "43.89 kN"."""
    symbol, size = display_unit(abs(value), unit)
    return f"{digits(value / size)}{'' if symbol in ('', '°') else ' '}{symbol}"


def true_minus(number: str) -> str:
    """A number with the typographer's minus sign, for pictures and pages."""
    return number.replace("-", "−")
