from apps.exchange.cli.commands import determinants
from apps.exchange.management.base import DjangoCommand


class Command(determinants.Command, DjangoCommand):
    pass
