"""Other assumptions, tried on a filed revision by the real engine. Nothing is stored."""
