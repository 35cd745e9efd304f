from cpas.views import admission, design, entry, programme, registry, screening

app_name = "cpas"
urlpatterns = [
    *admission.urlpatterns,
    *design.urlpatterns,
    *entry.urlpatterns,
    *programme.urlpatterns,
    *registry.urlpatterns,
    *screening.urlpatterns,
]
