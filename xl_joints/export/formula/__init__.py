"""Writes a rule as a plain Excel formula. This stage imports none of the others."""
