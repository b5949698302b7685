from apps.exchange.cli.commands import history
from apps.exchange.management.base import DjangoCommand


class Command(history.Command, DjangoCommand):
    pass
