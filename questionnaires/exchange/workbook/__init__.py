"""The questionnaire as a workbook: written with live formulas, and read back."""
