from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request


class ReadOnly(BasePermission):
    """The default, so that a view has to ask before anyone can write through it."""

    def has_permission(self, request: Request, view: object) -> bool:
        return request.method in SAFE_METHODS
