"""A filing's settings, its runs and revisions, and its life from draft to approved."""
