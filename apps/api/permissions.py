from typing import Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request


class ReadOnly(BasePermission):
    """The default, so that a view has to ask before anyone can write through it."""

    def has_permission(self, request: Request, view: object) -> bool:
        # A method that the view lacks goes on to its 405.
        return request.method in SAFE_METHODS or not hasattr(view, str(request.method).lower())


class HasPermissions(BasePermission):
    """The user needs all of the view's `required` permissions, or all of its `alternative` ones."""

    def has_permission(self, request: Request, view: Any) -> bool:
        user = request.user
        self.message = f"The token's user needs the permission {' and '.join(view.required)}."
        return any(names and user.has_perms(names) for names in (view.required, view.alternative))
