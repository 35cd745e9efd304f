from reports.views import issuance, ledger, report, requests, trace, verification

app_name = "reports"
urlpatterns = [
    *issuance.urlpatterns,
    *ledger.urlpatterns,
    *report.urlpatterns,
    *requests.urlpatterns,
    *trace.urlpatterns,
    *verification.urlpatterns,
]
