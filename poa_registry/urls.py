from django.urls import include, path

from poa_registry.views import board, calibrations, health, history, home, jobs, methodology

handler404 = "poa_registry.api.urls.not_found"
handler500 = "records.outages.server_error"
urlpatterns = [
    *home.urlpatterns,
    *board.urlpatterns,
    *calibrations.urlpatterns,
    *jobs.urlpatterns,
    *methodology.urlpatterns,
    *history.urlpatterns,
    *health.urlpatterns,
    path("", include("poa_registry.api.urls")),
    path("", include("accounts.urls")),
    path("", include("cpas.urls")),
    path("", include("monitoring.urls")),
    path("", include("reports.urls")),
]
