from apps.exchange.cli.commands import rates
from apps.exchange.management.base import DjangoCommand


class Command(rates.Command, DjangoCommand):
    pass
