"""Drawings of joints, each to the scale of the sizes that it is given: symbols for sheets, real sizes for reports."""
