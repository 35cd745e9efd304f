from reports.views import issuance, ledger, report, requests, verification

app_name = "reports"
urlpatterns = [
    *issuance.urlpatterns,
    *ledger.urlpatterns,
    *report.urlpatterns,
    *requests.urlpatterns,
    *verification.urlpatterns,
]
