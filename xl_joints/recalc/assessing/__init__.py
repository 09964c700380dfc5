"""The last stage reads a calculated workbook, and gives its verdict, its findings and the causes of its errors."""
