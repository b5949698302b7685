from apps.exchange.cli.commands.rebill import Command

__all__ = ["Command"]
