"""Each method's models and forms, in a file that is named as the method's package is."""
