"""Bars, allowable stresses and units."""
