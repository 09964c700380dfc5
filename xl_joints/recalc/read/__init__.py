"""The first stage finds a workbook's formulas, and what their references and function names mean."""
