import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0005_readers_and_tokens"),
        ("questionnaires", "0004_round_revision"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="round",
            name="closed_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="submission",
            name="is_confidential",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="submission",
            name="is_reopened",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="version",
            name="is_confidential",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="event",
            name="kind",
            field=models.CharField(
                choices=[
                    ("edited", "changed answers"),
                    ("uploaded", "uploaded answers"),
                    ("copied", "started from earlier answers"),
                    ("split", "split the totals"),
                    ("undone", "undid a change"),
                    ("restored", "restored earlier answers"),
                    ("submitted", "submitted"),
                    ("withdrawn", "withdrew"),
                    ("accepted", "accepted"),
                    ("returned", "returned"),
                    ("revised", "began to revise"),
                    ("new_edition", "moved the draft to a new edition"),
                    ("converted", "changed the money of the draft"),
                    ("relabelled", "changed the currency and kept the numbers"),
                    ("recomputed", "recalculated"),
                    ("taken_back", "took back the acceptance of"),
                    ("reopened", "reopened the questionnaire"),
                    ("closed", "closed the questionnaire again"),
                    ("reminded", "sent a reminder"),
                ],
                max_length=11,
            ),
        ),
        migrations.CreateModel(
            name="Pile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("checking", "Checking the files"),
                            ("checked", "Check what the files would do"),
                            ("loading", "Loading the files"),
                            ("submitting", "Submitting"),
                            ("done", "The files are loaded"),
                        ],
                        default="checking",
                        max_length=10,
                    ),
                ),
                ("submits", models.BooleanField(default=False)),
                ("is_confidential", models.BooleanField(default=False)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="questionnaires.round",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PileFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=300)),
                ("content", models.TextField(blank=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("new", "Not yet checked"),
                            ("bad", "Not loaded"),
                            ("ready", "Ready"),
                            ("same", "Nothing new"),
                            ("loaded", "Loaded into the draft"),
                            ("submitted", "Submitted"),
                        ],
                        default="new",
                        max_length=9,
                    ),
                ),
                ("done_in", models.CharField(blank=True, max_length=10)),
                ("party", models.CharField(blank=True, max_length=2)),
                ("slug", models.CharField(blank=True, max_length=40)),
                ("place", models.CharField(blank=True, max_length=320)),
                ("changes", models.JSONField(default=dict)),
                ("errors", models.PositiveIntegerField(default=0)),
                ("notes", models.JSONField(default=list)),
                ("loaded_as", models.CharField(blank=True, max_length=16)),
                (
                    "pile",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="questionnaires.pile",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="RoundEvent",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("closes", models.BooleanField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("reason", models.TextField(blank=True)),
                (
                    "actor",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "round",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="questionnaires.round",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="OfficialTotal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("tonnes", models.FloatField(null=True)),
                ("notation_key", models.CharField(blank=True, max_length=20)),
                ("source", models.CharField(max_length=300)),
                ("loaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "party",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.party",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("party", "year"), name="one_official_total")
                ],
            },
        ),
    ]
