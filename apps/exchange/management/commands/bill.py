from apps.exchange.cli.commands.bill import Command

__all__ = ["Command"]
