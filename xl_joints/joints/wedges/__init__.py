"""Wedges."""
