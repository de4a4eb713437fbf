"""Checks, emissions, costs, uncertainty and cost curves: plain functions, no Django."""
