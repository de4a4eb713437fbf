"""What is made from results: sums, findings, charts, reports and exports. No Django."""
