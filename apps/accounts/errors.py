"""How an exchange with the provider fails. Their text is for the log, and not for the page."""


class ProviderError(Exception):
    """It cannot be reached, or its answer cannot be used."""


class DeclinedError(Exception):
    """It did not sign the person in."""


class StaleError(Exception):
    """This browser did not begin the exchange, or did so long ago."""
