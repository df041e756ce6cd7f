from django.db import migrations


class Migration(migrations.Migration):
    """Apart from the move, because PostgreSQL alters no table while a transaction has checks pending on it."""

    dependencies = [("projects", "0009_move_site_drawings")]

    operations = [migrations.DeleteModel(name="SiteDrawing")]
