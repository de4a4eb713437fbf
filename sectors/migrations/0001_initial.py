import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Sector",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(max_length=40)),
                ("edition", models.PositiveSmallIntegerField()),
                ("name", models.CharField(max_length=200)),
                ("pollutant", models.CharField(max_length=200)),
                ("document", models.CharField(max_length=200)),
                ("classification", models.JSONField()),
                ("activity", models.JSONField()),
                ("tables", models.JSONField()),
                ("unabated_ef_band", models.JSONField(null=True)),
                ("cost_cis", models.JSONField()),
                ("prices", models.JSONField()),
                ("savings_price", models.JSONField(null=True)),
                ("handbook", models.JSONField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["name", "edition"],
                "constraints": [
                    models.UniqueConstraint(fields=("slug", "edition"), name="one_edition")
                ],
            },
        ),
        migrations.CreateModel(
            name="ReferenceInstallation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=2)),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                ("capacity", models.JSONField()),
                ("product_mix", models.JSONField()),
                (
                    "sector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="installations",
                        to="sectors.sector",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Measure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("primary", "Primary"), ("secondary", "Secondary")], max_length=9
                    ),
                ),
                ("code", models.CharField(max_length=2)),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True)),
                (
                    "sector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="measures",
                        to="sectors.sector",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="WorkingCopy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.SlugField(max_length=40, unique=True)),
                ("toml", models.TextField()),
                ("revision", models.PositiveIntegerField(default=0)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "base",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="sectors.sector",
                    ),
                ),
            ],
            options={
                "ordering": ["slug"],
            },
        ),
        migrations.CreateModel(
            name="Combination",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("emission_factor", models.JSONField()),
                ("efficiency", models.JSONField()),
                ("share_of_solvent_input", models.JSONField(null=True)),
                ("investment", models.JSONField()),
                ("fixed_cost", models.JSONField()),
                ("variable_cost", models.JSONField()),
                ("savings", models.JSONField(null=True)),
                ("lifetime", models.JSONField(null=True)),
                ("applicability", models.JSONField(null=True)),
                ("weights", models.JSONField()),
                (
                    "primary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="sectors.measure",
                    ),
                ),
                (
                    "secondary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="sectors.measure",
                    ),
                ),
                (
                    "installation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="combinations",
                        to="sectors.referenceinstallation",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("installation", "primary", "secondary"), name="one_combination"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="referenceinstallation",
            constraint=models.UniqueConstraint(fields=("sector", "code"), name="one_installation"),
        ),
        migrations.AddConstraint(
            model_name="measure",
            constraint=models.UniqueConstraint(
                fields=("sector", "kind", "code"), name="one_measure"
            ),
        ),
    ]
