from django.contrib import admin
from django.urls import path

from apps.exchange import views

app_name = "exchange"
_staff = admin.site.admin_view
urlpatterns = [
    path("upload/", _staff(views.upload_folder), name="upload_folder"),
    path("areas/<area>/files/", _staff(views.files), name="files"),
    path("areas/<area>/files/<extension>.zip", _staff(views.download_folder), name="folder"),
    path("areas/<area>/files/<table>.<extension>", _staff(views.download_table), name="table"),
    path("areas/<area>/files/<table>/", _staff(views.upload_table), name="upload_table"),
]
