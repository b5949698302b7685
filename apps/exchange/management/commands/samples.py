from apps.exchange.cli.commands import samples
from apps.exchange.management.base import DjangoCommand


class Command(samples.Command, DjangoCommand):
    pass
