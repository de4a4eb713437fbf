from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from egtei_site.accounts import languages, second_factor_views, views
from egtei_site.people import list_views
from egtei_site.people import views as people_views

urlpatterns = [
    path("language/", languages.choose, name="language"),
    path("sign-in/", views.SignIn.as_view(), name="sign_in"),
    path("sign-in/code/", second_factor_views.enter_code, name="enter_code"),
    path("second-factor/", second_factor_views.manage, name="second_factor"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="sign_out"),
    path("password/", views.ChangePassword.as_view(), name="change_password"),
    path("password/forgotten/", views.ask_for_reset, name="forgotten_password"),
    path("password/<uidb64>/<token>/", views.ResetPassword.as_view(), name="reset_password"),
    path("invitation/<slug:token>/", views.accept_invitation, name="accept_invitation"),
    path("people/", people_views.index, name="people"),
    path("tokens/", views.manage_tokens, name="tokens"),
    path("people/invite-many/", list_views.invite_many, name="invite_many"),
    path("people/invite/", people_views.invite, name="invite"),
    path("people/<int:pk>/", people_views.person, name="person"),
    path("people/<int:pk>/link/", people_views.new_link, name="new_link"),
    path(
        "people/<int:pk>/deactivate/", people_views.set_active, {"active": False}, name="deactivate"
    ),
    path(
        "people/<int:pk>/reactivate/", people_views.set_active, {"active": True}, name="reactivate"
    ),
    path(
        "people/<int:pk>/second-factor/",
        people_views.remove_second_factor,
        name="remove_second_factor",
    ),
    path("mail/", people_views.outbox_page, name="outbox"),
]
