from cpas.views import admission, design, registry, screening

app_name = "cpas"
urlpatterns = [
    *admission.urlpatterns,
    *design.urlpatterns,
    *registry.urlpatterns,
    *screening.urlpatterns,
]
