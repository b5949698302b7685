from apps.exchange.cli.commands.rates import Command

__all__ = ["Command"]
