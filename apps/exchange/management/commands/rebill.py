from apps.exchange.cli.commands import rebill
from apps.exchange.management.base import DjangoCommand


class Command(rebill.Command, DjangoCommand):
    pass
