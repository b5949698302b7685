from apps.exchange.cli.commands.determinants import Command

__all__ = ["Command"]
