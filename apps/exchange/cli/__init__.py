"""What the commands in `management` share."""
