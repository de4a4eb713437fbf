"""Forms, and the questionnaire's tables as their templates need them."""
