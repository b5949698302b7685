"""The inputs, as immutable records. A folder and the database both build these."""
