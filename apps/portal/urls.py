from django.urls import path

from apps.portal import views

app_name = "portal"
urlpatterns = [
    path("", views.home, name="home"),
    path("filings/<docket>/", views.filing, name="filing"),
    path("filings/<docket>/r<int:number>/<name>", views.document, name="document"),
]
