from django.urls import path

from apps.portal.feeds import FilingsFeed
from apps.portal.views import calculator, filings, rates, what_if

app_name = "portal"
urlpatterns = [
    path("", filings.home, name="home"),
    path("filings/<docket>/", filings.filing, name="filing"),
    path("filings.atom", FilingsFeed(), name="feed"),
    path("filings/<docket>/r<int:number>/", filings.filing, name="revision"),
    path("filings/<docket>/r<int:number>/changes/", filings.changes, name="changes"),
    path("filings/<docket>/r<int:number>/what-if/", what_if.what_if, name="what_if"),
    path("filings/<docket>/r<int:number>/results/<section>/", filings.section, name="section"),
    path("filings/<docket>/r<int:number>/figures/<path:key>", filings.figure, name="figure"),
    path("filings/<docket>/r<int:number>/<name>", filings.document, name="document"),
    path("filings/<docket>/approved/<name>", filings.approved_document, name="approved_document"),
    path("rates/", rates.areas, name="areas"),
    path("rates/<area>/", rates.on_a_date, name="rates"),
    path("rates/<area>/calculator/", calculator.calculator, name="calculator"),
    path("rates/<area>/tariff.pdf", rates.book, name="book"),
    path("rates/<area>/<rate_class>/<code>/", rates.history, name="history"),
]
