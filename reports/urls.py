from reports.views import consolidation, issuance, ledger, report, requests, trace, verification

app_name = "reports"
urlpatterns = [
    *consolidation.urlpatterns,
    *issuance.urlpatterns,
    *ledger.urlpatterns,
    *report.urlpatterns,
    *requests.urlpatterns,
    *trace.urlpatterns,
    *verification.urlpatterns,
]
