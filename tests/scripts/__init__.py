"""Programs that the Makefile runs. They are not tests, and pytest does not collect them."""
