"""Calculates CONVERT for the units of mechanics, by mapping Excel's names to pint's."""

from functools import cache
from typing import Any

from xl_joints.core.typed.units import registry

from .arguments import SCALAR, TEXT
from .definition import built_in
from .values import NA, Doubt, to_strict_number


def _names(text: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in text.split())


_PREFIXED = _names(
    "g=gram m=meter m2=meter**2 m3=meter**3 l=liter L=liter lt=liter s=second sec=second N=newton dyn=dyne dy=dyne "
    "pond=gram_force Pa=pascal p=pascal atm=atmosphere at=atmosphere J=joule Wh=watt_hour wh=watt_hour W=watt w=watt "
    "K=kelvin kel=kelvin m/s=meter/second m/sec=meter/second m/h=meter/hour m/hr=meter/hour"
)
_PLAIN = _names(
    "lbm=pound ozm=ounce stone=stone ton=short_ton uk_ton=long_ton LTON=long_ton brton=long_ton grain=grain "
    "cwt=hundredweight uk_cwt=long_hundredweight in=inch ft=foot yd=yard mi=mile Nmi=nautical_mile "
    "in2=inch**2 ft2=foot**2 yd2=yard**2 mi2=mile**2 ha=hectare in3=inch**3 ft3=foot**3 yd3=yard**3 gal=gallon "
    "uk_gal=imperial_gallon yr=julian_year day=day d=day hr=hour mn=minute min=minute lbf=force_pound psi=psi "
    "Torr=torr HP=horsepower h=horsepower PS=metric_horsepower flb=foot*force_pound mph=mile/hour kn=knot "
    "C=degC cel=degC F=degF fah=degF Rank=degR"
)
_PREFIXES = {"G": 9, "M": 6, "k": 3, "h": 2, "da": 1, "e": 1, "d": -1, "c": -2, "m": -3, "u": -6, "n": -9}


@cache
def _unit(name: str) -> tuple[float, str]:
    """Returns the factor of the unit's prefix, and pint's name for the rest."""
    name = name.replace("^", "")
    if name in _PLAIN or name in _PREFIXED:
        return 1.0, (_PLAIN | _PREFIXED)[name]
    for prefix, power in _PREFIXES.items():
        if name.startswith(prefix) and (base := name.removeprefix(prefix)) in _PREFIXED:
            return 10.0 ** (power * (int(base[-1]) if base[-1].isdigit() else 1)), _PREFIXED[base]
    raise Doubt(f'it gives CONVERT the unit "{name[:20]}", which is not among those that we vouch for')


@built_in("CONVERT", SCALAR, TEXT, TEXT)
def convert(value: Any, source: str, target: str) -> Any:
    number = to_strict_number(value)
    (source_factor, source_name), (target_factor, target_name) = _unit(source), _unit(target)
    quantity = registry().Quantity(number * source_factor, source_name)
    return float(quantity.m_as(target_name)) / target_factor if quantity.is_compatible_with(target_name) else NA
