"""An answer as text: its number, its place in a table, and the grid's tools. No Django."""
