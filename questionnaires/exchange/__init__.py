"""Answers and results to and from text, CSV and workbooks. No Django here either."""
