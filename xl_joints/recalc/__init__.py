"""Recalculates workbooks without Excel. A stored value is what Excel would give, or it is reported as a doubt."""

from .results import Recalculation
from .single import recalculate

__all__ = ["Recalculation", "recalculate"]
