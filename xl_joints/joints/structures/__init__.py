"""Gussets, girders, truss pins, seams and ratings."""
