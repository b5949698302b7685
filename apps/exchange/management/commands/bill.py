from apps.exchange.cli.commands import bill
from apps.exchange.management.base import DjangoCommand


class Command(bill.Command, DjangoCommand):
    pass
