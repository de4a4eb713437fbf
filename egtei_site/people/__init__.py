"""Managing accounts: invitations, password links, lists of people, and their pages."""
