class RefusedError(Exception):
    """A request that cannot be carried out, for a reason that the user can read and act on."""
