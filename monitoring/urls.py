from monitoring.views import periods, uploads

app_name = "monitoring"
urlpatterns = [
    *periods.urlpatterns,
    *uploads.urlpatterns,
]
