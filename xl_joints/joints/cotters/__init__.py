"""Cotters."""
