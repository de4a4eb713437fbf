from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0003_money_and_stored_results"),
    ]

    operations = [
        migrations.AddField(
            model_name="round",
            name="revision",
            field=models.PositiveIntegerField(default=0),
        ),
    ]
