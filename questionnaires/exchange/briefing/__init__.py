"""Results as findings, charts and tables, for pages, reports and workbooks alike."""
