"""The application: its standard wording, its outline, and its PDF and Word forms."""
