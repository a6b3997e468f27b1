"""How numbers are written, as plain text. The page and the PDF only add their own signs."""

import math


def significant(value: float, digits: int = 3) -> str:
    """Just that many significant digits, as in 12300 or 1.23e7. It suits a narrow column."""
    mantissa, power = f"{value:.{digits - 1}e}".split("e")
    if -3 <= int(power) < max(5, digits):
        return fixed(float(f"{mantissa}e{power}"), max(0, digits - 1 - int(power)))
    return f"{mantissa}e{int(power)}"


def at_least(value: float, digits: int = 3) -> str:
    """That many significant digits and all before the point, as in 12346 or 1.23e7."""
    if value and not 1e-4 <= abs(value) < 1e7:
        return significant(value, min(digits, 3))
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return f"{value:.{max(decimals, 0)}f}"


def fixed(value: float, decimals: int = 0) -> str:
    """A set number of decimals, with commas from 10,000 on."""
    return f"{value:z{',' if abs(value) >= 10_000 else ''}.{decimals}f}"


def mean_digits(mean: float, sd: float, most: int) -> int:
    """The significant digits down to the deviation's second one, and at least three."""
    if not (0 < sd < math.inf and 0 < abs(mean) < math.inf):
        return most
    digits = math.floor(math.log10(abs(mean))) - math.floor(math.log10(sd)) + 2
    return min(max(digits, 3), most)


def factor(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def cut_factor(value: float) -> str:
    """Cut, not rounded, so that a factor just short of 100 never reads as 100."""
    return f"{math.floor(value):,}" if 10 <= value < math.inf else f"{value:.2g}"
