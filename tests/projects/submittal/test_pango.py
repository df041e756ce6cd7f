import os

import pytest

from projects.submittal import pango


def pretend(monkeypatch, system, release):
    def read():
        if release is None:
            raise FileNotFoundError
        return release

    monkeypatch.setattr(pango.sys, "platform", system)
    monkeypatch.setattr(pango.platform, "freedesktop_os_release", read)


@pytest.mark.parametrize(
    ("system", "release", "start"),
    [
        ("darwin", None, "brew install"),
        ("win32", None, "pacman -S mingw"),
        ("linux", {"ID": "linuxmint", "ID_LIKE": "ubuntu debian"}, "sudo apt install"),
        ("linux", {"ID": "rocky", "ID_LIKE": "rhel centos fedora"}, "sudo dnf install"),
    ],
)
def test_the_advice_fits_the_system(monkeypatch, system, release, start):
    pretend(monkeypatch, system, release)

    (command,) = pango.how_to_install_pango().values()
    assert command.startswith(start)


def test_an_unknown_system_is_given_every_command(monkeypatch):
    pretend(monkeypatch, "linux", {"ID": "gentoo"})

    assert {"Debian, Ubuntu", "macOS"} < set(pango.how_to_install_pango())


def test_homebrews_folder_is_searched_on_a_mac(tmp_path, monkeypatch):
    from ctypes.macholib.dyld import dyld_find  # what `ctypes.util.find_library` calls there

    library = tmp_path / "libpango-1.0.dylib"
    library.touch()
    monkeypatch.setattr(pango, "_MAC_FOLDERS", (str(tmp_path),))
    monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", "")
    pango._search_mac_folders()

    assert dyld_find(library.name) == str(library)
    assert "/usr/local/lib" in os.environ["DYLD_FALLBACK_LIBRARY_PATH"].split(":")
