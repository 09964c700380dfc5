"""Reads the parts of an xlsx file, and changes some of them while the rest stay as they are."""
