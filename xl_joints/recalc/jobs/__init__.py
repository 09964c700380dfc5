"""These modules do what a user asks for: one workbook, a batch, a table of cases, one formula, or the cells of a list."""
