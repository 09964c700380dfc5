"""Pins and eyes."""
