"""The staff site: its logins, and what all its forms and pages share."""

from apps.core.admin import installation

__all__ = ["installation"]
