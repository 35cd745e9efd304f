from accounts.views import authenticator, people, profile, sign_in

app_name = "accounts"
urlpatterns = [*sign_in.urlpatterns, *authenticator.urlpatterns, *profile.urlpatterns, *people.urlpatterns]
