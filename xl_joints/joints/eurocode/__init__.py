"""Eurocode 3."""
