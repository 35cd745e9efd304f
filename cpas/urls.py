from cpas.views import admission, baseline, design, entry, estimate, programme, registry, screening

app_name = "cpas"
urlpatterns = [
    *admission.urlpatterns,
    *baseline.urlpatterns,
    *design.urlpatterns,
    *estimate.urlpatterns,
    *entry.urlpatterns,
    *programme.urlpatterns,
    *registry.urlpatterns,
    *screening.urlpatterns,
]
