from django.contrib import admin
from django.urls import include, path

from apps.core.views import healthz

admin.site.index_title = "Home"

urlpatterns = [
    path("admin/", include("apps.workbench.urls")),
    path("admin/", include("apps.exchange.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("apps.api.urls")),
    path("healthz", healthz, name="healthz"),
    path("", include("apps.portal.urls")),
]
