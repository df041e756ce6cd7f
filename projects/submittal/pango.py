"""Finding Pango, the system library with which WeasyPrint sets text, and saying how to install it."""

import os
import platform
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

# By the names that Python and /etc/os-release give the systems.
_INSTALL = {
    "debian": ("Debian, Ubuntu", "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"),
    "fedora": ("Fedora, RHEL", "sudo dnf install pango"),
    "suse": ("openSUSE", "sudo zypper install libpango-1_0-0 libharfbuzz-subset0"),
    "arch": ("Arch Linux", "sudo pacman -S pango"),
    "alpine": ("Alpine Linux", "apk add pango harfbuzz-subset"),
    "darwin": ("macOS", "brew install pango"),
    "win32": ("Windows (MSYS2)", "pacman -S mingw-w64-x86_64-pango"),
}
_MAC_FOLDERS = ("/opt/homebrew/lib", "/opt/local/lib")  # Homebrew on Apple Silicon, and MacPorts
_MAC_SEARCH_PATH = "DYLD_FALLBACK_LIBRARY_PATH"


@cache
def can_make_pdf() -> bool:
    """False where Pango is not installed."""
    if sys.platform == "darwin":
        _search_mac_folders()
    try:
        import weasyprint  # noqa: F401
    except OSError:
        return False
    return True


def how_to_install_pango() -> dict[str, str]:
    """The command for this system under the system's name, or every command if the system is not known."""
    names = [sys.platform]
    with suppress(OSError):
        release = platform.freedesktop_os_release()
        names += [release["ID"], *release.get("ID_LIKE", "").split()]
    known = [_INSTALL[name] for name in names if name in _INSTALL]
    return dict(known[:1] or _INSTALL.values())


def _search_mac_folders() -> None:
    """Only Homebrew's own Python looks in Homebrew's folder. `ctypes.util.find_library`, which WeasyPrint's
    loader falls back on, reads this variable at each call, and uses its defaults only while it is unset."""
    folders = [folder for folder in _MAC_FOLDERS if (Path(folder) / "libpango-1.0.dylib").exists()]
    defaults = f"{Path.home() / 'lib'}:/usr/local/lib:/lib:/usr/lib"
    if folders:
        searched = (os.environ.get(_MAC_SEARCH_PATH) or defaults).split(":")
        os.environ[_MAC_SEARCH_PATH] = ":".join(dict.fromkeys(searched + folders))
