from reports.views import issuance, report, verification

app_name = "reports"
urlpatterns = [
    *issuance.urlpatterns,
    *report.urlpatterns,
    *verification.urlpatterns,
]
