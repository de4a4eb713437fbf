"""Results for others: sums, findings, charts, Word and the exports. No Django."""
