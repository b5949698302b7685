from apps.exchange.cli.commands.compute import Command

__all__ = ["Command"]
