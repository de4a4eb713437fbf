from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("questionnaires", "0007_notes_as_data")]

    operations = [
        migrations.AddField(
            model_name="pilefile",
            name="translated_notes",
            field=models.JSONField(default=dict),
        ),
    ]
