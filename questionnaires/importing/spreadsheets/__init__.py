"""Reads .xlsx and .ods files: their cells, and the answers in the product's own sheets."""
