from catalog.models import KINDS
from tests.files.spectra.helpers import BANDS, LOSS_CELLS

URL = "/api/v1/import/catalog/"
SILENCERS = f"Model,Length (mm),Price,{BANDS}\nS1,900,400,{LOSS_CELLS}\nS2,1200,520,{LOSS_CELLS}\n"


def stored(team, kind="silencer"):
    return {entry.name: entry for entry in KINDS[kind].objects.filter(team=team)}
