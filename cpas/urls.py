from cpas.views import (
    admission,
    baseline,
    candidate_imports,
    design,
    entry,
    estimate,
    map,
    programme,
    registry,
    registry_exports,
    screening,
)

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
    *candidate_imports.urlpatterns,
    *registry_exports.urlpatterns,
    *map.urlpatterns,
]
