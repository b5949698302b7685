from apps.exchange.cli.commands.history import Command

__all__ = ["Command"]
