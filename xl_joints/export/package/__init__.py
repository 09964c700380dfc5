"""Adds sheets and names to the copy, and removes its macros and its links to the add-in."""
