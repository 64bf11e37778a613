"""Tower crane layout planning: read a workbook, solve it, compare what-ifs, audit any plan."""
