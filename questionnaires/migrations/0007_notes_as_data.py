from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0006_measures_in_prospects"),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="note_parts",
            field=models.JSONField(default=list),
        ),
    ]
