"""An instance as a workbook."""
