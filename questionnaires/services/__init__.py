"""The only code that writes, and the queries that pages share."""
