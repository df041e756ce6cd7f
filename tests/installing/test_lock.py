"""`uv sync` needs no compiler on any system that the README names."""

import re
import tomllib
from itertools import product
from pathlib import Path

import pytest
from packaging.markers import Marker
from packaging.utils import parse_wheel_filename

LOCK = tomllib.loads((Path(__file__).parents[2] / "uv.lock").read_text("utf-8"))["package"]
SYSTEMS = {
    ("linux", "x86_64"): "manylinux.*x86_64",
    ("linux", "aarch64"): "manylinux.*aarch64",
    ("darwin", "x86_64"): "macosx.*(x86_64|universal2)",
    ("darwin", "arm64"): "macosx.*(arm64|universal2)",
    ("win32", "AMD64"): "win_amd64",
    ("win32", "ARM64"): "win_arm64",
}
# PyYAML does without its C part where it finds no compiler.
BUILT_ANYWHERE = {"ductnoise", "pyyaml"}


def needed(environment):
    found, waiting = {}, [{"name": "ductnoise", "extra": ["ifc"]}]
    while waiting:
        edge = waiting.pop()
        if "marker" in edge and not Marker(edge["marker"]).evaluate(environment):
            continue
        (package,) = (
            each
            for each in LOCK
            if each["name"] == edge["name"] and edge.get("version") in {None, each.get("version")}
        )
        if package["name"] not in found:
            waiting += package.get("dependencies", []) + package.get("dev-dependencies", {}).get("dev", [])
        for extra in edge.get("extra", []):
            waiting += package["optional-dependencies"][extra]
        found[package["name"]] = package
    return found


def has_wheel(package, platform, minor):
    def fits(tag):
        is_stable_abi = tag.abi == "abi3" and int(tag.interpreter[3:]) <= minor
        is_for_python = is_stable_abi or tag.abi == f"cp3{minor}" or tag.interpreter in {"py3", f"py3{minor}"}
        return is_for_python and re.fullmatch(f"any|{platform}", tag.platform)

    names = [wheel["url"].rpartition("/")[2] for wheel in package.get("wheels", [])]
    return any(fits(tag) for name in names for tag in parse_wheel_filename(name)[3])


@pytest.mark.parametrize(("system", "minor"), list(product(SYSTEMS, range(11, 16))), ids=str)
def test_every_package_has_a_wheel(system, minor):
    packages = needed(
        {
            "sys_platform": system[0],
            "platform_machine": system[1],
            "python_version": f"3.{minor}",
            "python_full_version": f"3.{minor}.0",
        }
    )
    lacking = {name for name, package in packages.items() if not has_wheel(package, SYSTEMS[system], minor)}
    assert lacking <= BUILT_ANYWHERE
    assert ("psycopg-binary" in packages) == (system != ("win32", "ARM64"))
