"""The one reader of labelled tables, for pastes, CSV files and sheets."""
