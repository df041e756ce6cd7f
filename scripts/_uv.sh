# Sourced by the other scripts: finds uv, or fetches it into .tools.
root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
venv=${UV_PROJECT_ENVIRONMENT:-$root/.venv}

if command -v uv >/dev/null 2>&1; then
    uv=$(command -v uv)
else
    uv=$root/.tools/bin/uv
    if ! "$uv" --version >/dev/null 2>&1; then
        python=$(command -v python3 || command -v python) || {
            echo "ductnoise needs Python 3.11 or later." >&2
            exit 1
        }
        echo "Fetching uv into .tools ..." >&2
        "$python" "$root/scripts/fetch_uv.py" "$root/.tools"
    fi
fi

# sync [ARGUMENT ...]: bring .venv up to date, bundle and translations included.
sync() {
    "$uv" sync --quiet --frozen --inexact --all-extras --project "$root" "$@"
    # Python may be forbidden to cache bytecode itself, and would then compile everything at each start.
    "$venv/bin/python" -m compileall -q "$root/ductnoise" "$root/catalog" "$root/projects"
}

check_pango() {
    # The application knows where each system keeps Pango, and how each installs it.
    "$venv/bin/python" - >/dev/null <<'PYTHON'
import sys
from projects.submittal.pango import can_make_pdf, how_to_install_pango

if not can_make_pdf():
    print("Pango is missing, so reports are printable pages and not PDFs. To install it:", file=sys.stderr)
    for system, command in how_to_install_pango().items():
        print(f"  {system}: {command}", file=sys.stderr)
PYTHON
}
