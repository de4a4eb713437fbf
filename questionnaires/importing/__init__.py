"""Reads what people upload or paste: CSV, workbooks, their own tables, ZIP. No Django."""
