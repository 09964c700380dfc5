"""Bolts, threads and anchors."""
