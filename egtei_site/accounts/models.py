from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone


class Party(models.Model):
    code = models.CharField(primary_key=True, max_length=2)
    name = models.CharField(max_length=100, unique=True)

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "Parties"

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    EXPERT = "expert", "National expert"
    SECRETARIAT = "secretariat", "Secretariat"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").strip().lower())

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email.strip().lower(), **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(email, password, role=Role.SECRETARIAT, **fields)

    def secretariat(self) -> models.QuerySet["User"]:
        return self.filter(role=Role.SECRETARIAT, is_active=True)

    def experts_of(self, party: Party) -> models.QuerySet["User"]:
        return self.filter(role=Role.EXPERT, is_active=True, parties=party)


class User(AbstractBaseUser):
    email = models.EmailField("e-mail address", unique=True)
    name = models.CharField(max_length=150)
    role = models.CharField(max_length=11, choices=Role, default=Role.EXPERT)
    parties = models.ManyToManyField(Party, blank=True, related_name="experts")
    is_active = models.BooleanField(default=True)
    created_at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        ordering = ["name", "email"]
        constraints = [
            models.UniqueConstraint(Lower("email"), name="one_account_per_address"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="known_role"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_secretariat(self) -> bool:
        return self.role == Role.SECRETARIAT

    def reachable_parties(self) -> models.QuerySet[Party]:
        """The one place that decides whose data a person may see and change."""
        return Party.objects.all() if self.is_secretariat else self.parties.all()


class Invitation(models.Model):
    """A link that sets an account's password once. Only the digest of its token is kept."""

    user = models.OneToOneField(User, models.CASCADE, related_name="invitation")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation for {self.user}"

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Letter(models.Model):
    """An e-mail, stored with the action that causes it and sent afterwards."""

    recipient = models.EmailField()
    subject = models.CharField(max_length=300)
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    tried_at = models.DateTimeField(null=True)
    sent_at = models.DateTimeField(null=True, db_index=True)
    failure = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.subject
