from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from apps.api import views

app_name = "api"
urlpatterns = [
    path("areas/", views.AreaList.as_view(), name="areas"),
    path("areas/<str:area>/rates/", views.Rates.as_view(), name="rates"),
    path("areas/<str:area>/history/", views.History.as_view(), name="history"),
    path("areas/<str:area>/bill/", views.MakeBill.as_view(), name="bill"),
    path("areas/<str:area>/orders/", views.OrderList.as_view(), name="orders"),
    path("filings/", views.FilingList.as_view(), name="filings"),
    path("filings/<str:docket>/", views.FilingDetail.as_view(), name="filing"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
]
