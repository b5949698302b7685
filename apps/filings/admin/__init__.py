from apps.filings.admin import filing, parts

__all__ = ["filing", "parts"]
