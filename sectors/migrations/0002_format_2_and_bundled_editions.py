from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("sectors", "0001_initial"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="sector",
            options={"ordering": ["-is_leading", "name", "edition"]},
        ),
        migrations.AddField(
            model_name="combination",
            name="recovered",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="sector",
            name="bundled_as",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="sector",
            name="format",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="sector",
            name="is_leading",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="sector",
            name="price_year",
            field=models.PositiveSmallIntegerField(default=2000),
        ),
        migrations.AlterField(
            model_name="combination",
            name="efficiency",
            field=models.JSONField(null=True),
        ),
        migrations.AlterField(
            model_name="referenceinstallation",
            name="capacity",
            field=models.JSONField(null=True),
        ),
        migrations.AddConstraint(
            model_name="sector",
            constraint=models.UniqueConstraint(fields=("slug", "bundled_as"), name="bundled_once"),
        ),
    ]
