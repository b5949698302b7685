from django.contrib import admin
from django.urls import include, path

admin.site.index_title = "Home"

urlpatterns = [
    path("admin/password_reset/", include("apps.core.admin.passwords")),
    path("admin/", include("apps.workbench.urls")),
    path("admin/", include("apps.exchange.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("apps.api.urls")),
    path("", include("apps.portal.urls")),
]
