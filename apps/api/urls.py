from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from apps.api import feed, views, writing

app_name = "api"
urlpatterns = [
    path("areas/", views.AreaList.as_view(), name="areas"),
    path("areas/<str:area>/rates/", views.Rates.as_view(), name="rates"),
    path("areas/<str:area>/history/", views.History.as_view(), name="history"),
    path("areas/<str:area>/bill/", views.MakeBill.as_view(), name="bill"),
    path("areas/<str:area>/orders/", views.OrderList.as_view(), name="orders"),
    path("filings/", views.FilingList.as_view(), name="filings"),
    path("filings/<str:docket>/", views.FilingDetail.as_view(), name="filing"),
    path("areas/<str:area>/determinants/", writing.Determinants.as_view(), name="determinants"),
    path("areas/<str:area>/ledger/", writing.Ledger.as_view(), name="ledger"),
    path("filings/<str:docket>/recompute/", writing.Recompute.as_view(), name="recompute"),
    path("jobs/<int:job>/", writing.JobDetail.as_view(), name="job"),
    path("GasBillData.xml", feed.GasBillData.as_view(), name="feed"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
]
