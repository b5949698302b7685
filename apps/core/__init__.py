"""Jobs, exact database fields, frozen rows and the admin's shared behaviour."""
