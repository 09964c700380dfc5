"""The add-in for Excel: the xlwings functions, the VBA that calls them, and the file that holds the VBA."""
