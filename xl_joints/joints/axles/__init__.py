"""Axles."""
