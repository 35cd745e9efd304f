from monitoring.views import audits, declarations, evidence, findings, lists, periods, plan, uploads

app_name = "monitoring"
urlpatterns = [
    route
    for views in (audits, declarations, evidence, findings, lists, periods, plan, uploads)
    for route in views.urlpatterns
]
