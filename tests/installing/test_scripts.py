import os
import re
import runpy
import subprocess
from pathlib import Path

import pytest

from projects.submittal.pango import how_to_install_pango

ROOT = Path(__file__).parents[2]


def test_what_a_mac_leaves_in_folders_does_not_break_the_build(tmp_path):
    compile_translations = runpy.run_path(ROOT / "scripts" / "build_assets.py")["compile_translations"]
    locale, source = tmp_path / "locale", tmp_path / "src"
    compile_translations.__globals__.update(LOCALE=locale, STATIC=tmp_path, DIST=tmp_path)
    (locale / "ja").mkdir(parents=True)
    source.mkdir()
    (locale / "ja" / "editor.po").write_text('msgid "Room"\nmsgstr "室"\n', "utf-8")
    (source / "editor.ts").write_text('t("Room")')
    for litter in (locale / ".DS_Store", locale / "ja" / "._editor.po", source / "._editor.ts"):
        litter.write_bytes(b"\0\5\x16\7\xff")

    compile_translations()

    assert [path.name for path in tmp_path.glob("*.js")] == ["messages-ja.js"]
    assert '"Room": "室"' in (tmp_path / "messages-ja.js").read_text("utf-8")


@pytest.mark.skipif(not (ROOT / ".venv/bin/python").exists(), reason="the scripts have not been used here")
def test_the_scripts_give_this_systems_line_for_pango(tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library')")
    done = subprocess.run(
        ["sh", "-c", ". scripts/_uv.sh; check_pango", "scripts/serve"],
        cwd=ROOT,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0
    assert all(command in done.stderr for command in how_to_install_pango().values())


def test_no_documented_command_redirects_a_file():
    """Windows PowerShell 5.1 re-encodes whatever passes through > or a pipe, and has no <."""
    for page in [*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")]:
        text = page.read_text("utf-8")
        commands = re.findall(r"```sh\n(.*?)```", text, re.S) + re.findall(r"`(ductnoise [^`]*)`", text)
        assert not [command for command in commands if re.search(r"\s(>>?|<|\|)\s", command)], page.name
