from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0009_find_confidential_marks"),
    ]

    operations = [
        migrations.RenameModel("Pile", "UploadBatch"),
        migrations.RenameModel("PileFile", "BatchFile"),
        migrations.RemoveConstraint("YearProspect", "one_yearprospect"),
        migrations.RenameModel("YearProspect", "YearAbatementOptions"),
        migrations.AddConstraint(
            "YearAbatementOptions",
            models.UniqueConstraint(
                fields=("version", "terms", "year"), name="one_yearabatementoptions"
            ),
        ),
    ]
