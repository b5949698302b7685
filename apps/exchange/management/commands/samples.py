from apps.exchange.cli.commands.samples import Command

__all__ = ["Command"]
