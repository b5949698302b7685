"""Area folders into and out of the database, the commands, and the samples."""
