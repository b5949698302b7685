"""The area folder format: files to records and back, with no database.

A filed revision is frozen in this same format, so it has one definition and one version.
"""

FORMAT = 1
