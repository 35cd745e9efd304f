from django.urls import include, path

from poa_registry.views import health, history, home, jobs

urlpatterns = [
    *home.urlpatterns,
    *jobs.urlpatterns,
    *history.urlpatterns,
    *health.urlpatterns,
    path("", include("accounts.urls")),
    path("", include("cpas.urls")),
    path("", include("monitoring.urls")),
    path("", include("reports.urls")),
]
