"""Calculation sheets: their content as data, and the one layout that renders it."""
