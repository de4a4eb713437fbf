"""The outbox: letters are stored with the action that causes them, and sent afterwards."""
