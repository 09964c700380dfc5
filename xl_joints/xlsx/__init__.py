"""The xlsx file format: reading its parts, and changing some while the rest stay as they are."""
