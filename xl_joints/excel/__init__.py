"""The doors into Excel: xlwings functions, the VBA that calls them, and the add-in that holds it."""
