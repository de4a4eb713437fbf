"""Running the site: servers, backups, health, logs and housekeeping."""
