from django.contrib import admin
from django.urls import include, path
from django.utils.functional import lazy

from apps.accounts.views.entering import Login

admin.site.index_title = "Home"
# Every staff page asks for this list, which the sidebar does not use.
admin.site.get_app_list = lazy(admin.site.get_app_list, list)  # type: ignore[method-assign]
admin.site.login = Login.as_view()  # type: ignore[assignment, method-assign]

urlpatterns = [
    path("admin/password_reset/", include("apps.core.admin.passwords")),
    path("admin/", include("apps.accounts.urls")),
    path("admin/", include("apps.workbench.urls")),
    path("admin/", include("apps.exchange.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("apps.api.urls")),
    path("", include("apps.portal.urls")),
]
