import django.db.models.deletion
from django.db import migrations, models

import questionnaires.models.rounds


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0002_undo_and_restore"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="roundsector",
            options={"ordering": ["-sector__is_leading", "sector__name", "id"]},
        ),
        migrations.AddField(
            model_name="round",
            name="price_index",
            field=models.JSONField(default=questionnaires.models.rounds.index_as_stored),
        ),
        migrations.AddField(
            model_name="round",
            name="price_year",
            field=models.PositiveSmallIntegerField(default=2000),
        ),
        migrations.AddField(
            model_name="version",
            name="is_overtaken",
            field=models.BooleanField(db_index=True, default=False),
        ),
        migrations.AddField(
            model_name="version",
            name="method",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="version",
            name="price_index",
            field=models.JSONField(default=questionnaires.models.rounds.index_as_stored),
        ),
        migrations.AddField(
            model_name="version",
            name="price_year",
            field=models.PositiveSmallIntegerField(default=2000),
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
                    ("reminded", "sent a reminder"),
                ],
                max_length=11,
            ),
        ),
        migrations.CreateModel(
            name="Results",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("figures", models.TextField()),
                (
                    "version",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="questionnaires.version",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="YearProspect",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("terms", models.CharField(blank=True, default="", max_length=80)),
                ("year", models.PositiveSmallIntegerField()),
                ("prospect", models.TextField()),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="questionnaires.version",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("version", "terms", "year"), name="one_yearprospect"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="YearTotal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("terms", models.CharField(blank=True, default="", max_length=80)),
                ("year", models.PositiveSmallIntegerField()),
                ("activity", models.FloatField(null=True)),
                ("unabated_emissions", models.FloatField(null=True)),
                ("emissions", models.FloatField(null=True)),
                ("emissions_ci", models.FloatField(null=True)),
                ("abatement", models.FloatField(null=True)),
                ("annualised_investment", models.FloatField(null=True)),
                ("fixed_cost", models.FloatField(null=True)),
                ("variable_cost", models.FloatField(null=True)),
                ("savings", models.FloatField(null=True)),
                ("annual_cost", models.FloatField(null=True)),
                ("annual_cost_sd", models.FloatField(null=True)),
                ("cost_per_tonne_abated", models.FloatField(null=True)),
                ("uncosted_activity", models.FloatField(null=True)),
                ("emissions_sd", models.FloatField(null=True)),
                ("costed_abatement", models.FloatField(null=True)),
                ("cost_status", models.CharField(max_length=8)),
                ("shared_errors", models.TextField()),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="questionnaires.version",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "constraints": [
                    models.UniqueConstraint(
                        fields=("version", "terms", "year"), name="one_yeartotal"
                    )
                ],
            },
        ),
    ]
