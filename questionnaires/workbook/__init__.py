"""Writes the questionnaire as an Excel workbook with live formulas. No Django."""
