from django.urls import path

from apps.portal.views import filings, rates

app_name = "portal"
urlpatterns = [
    path("", filings.home, name="home"),
    path("filings/<docket>/", filings.filing, name="filing"),
    path("filings/<docket>/r<int:number>/<name>", filings.document, name="document"),
    path("filings/<docket>/approved/<name>", filings.approved_document, name="approved_document"),
    path("rates/", rates.areas, name="areas"),
    path("rates/<area>/", rates.on_a_date, name="rates"),
    path("rates/<area>/tariff.pdf", rates.book, name="book"),
    path("rates/<area>/<rate_class>/<code>/", rates.history, name="history"),
]
