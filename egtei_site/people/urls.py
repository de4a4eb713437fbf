"""The addresses of password links, and of the secretariat's pages for people and mail."""

from django.urls import path

from egtei_site.people import list_views, password_views, views

urlpatterns = [
    path("password/forgotten/", password_views.ask_for_reset, name="forgotten_password"),
    path(
        "password/<uidb64>/<token>/", password_views.ResetPassword.as_view(), name="reset_password"
    ),
    path("invitation/<slug:token>/", password_views.accept_invitation, name="accept_invitation"),
    path("people/", views.index, name="people"),
    path("people/invite-many/", list_views.invite_many, name="invite_many"),
    path("people/invite/", views.invite, name="invite"),
    path("people/<int:pk>/", views.person, name="person"),
    path("people/<int:pk>/link/", views.new_link, name="new_link"),
    path("people/<int:pk>/deactivate/", views.set_active, {"active": False}, name="deactivate"),
    path("people/<int:pk>/reactivate/", views.set_active, {"active": True}, name="reactivate"),
    path("people/<int:pk>/second-factor/", views.remove_second_factor, name="remove_second_factor"),
    path("mail/", views.outbox_page, name="outbox"),
]
