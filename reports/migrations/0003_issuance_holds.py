from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reports", "0002_credits_count_once")]
    # SQLite adds a nullable column without rebuilding the table, so its triggers stay.
    operations = [
        migrations.AddField(
            model_name="issuance",
            name="holds",
            field=models.JSONField(blank=True, null=True, verbose_name="recorded despite"),
        ),
    ]
