from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0007_notes_as_data"),
    ]

    operations = [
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
                    ("marked", "marked the figures confidential"),
                    ("unmarked", "took off the confidential mark"),
                ],
                max_length=11,
            ),
        ),
        migrations.AlterField(
            model_name="submission",
            name="is_confidential",
            field=models.BooleanField(null=True),
        ),
    ]
