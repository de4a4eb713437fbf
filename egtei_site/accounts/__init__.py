"""Users, Parties, roles and signing in. Knows nothing of questionnaires."""
