from apps.exchange.cli.commands import compute
from apps.exchange.management.base import DjangoCommand


class Command(compute.Command, DjangoCommand):
    pass
