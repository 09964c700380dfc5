"""Replaces the calls of our functions in a workbook's cells."""
