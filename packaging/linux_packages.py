"""Wraps the app's folder as an archive and as a .deb."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

from icons import ICON, write_icon
from product import AUTHORS, DIST, NAME, PACKAGING, ROOT, SUMMARY, VERSION, WORK

_APP = DIST / NAME
_FILES = PACKAGING / "linux"
_ICON_SIZES = (32, 48, 128, 256)
_XZ_LEVEL = 1  # the usual 6 takes minutes longer
_OPTIONAL_PLUGINS = {"libqgtk3.so", "libcupsprintersupport.so"}  # Qt does without them where they cannot load


def linux_packages() -> list[Path]:
    os.umask(0o022)
    (_APP / "licences").symlink_to("_internal/licences")
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", _APP], check=True)
    return [_archive(), _deb()]


def _archive() -> Path:
    archive = DIST / f"{NAME}-{VERSION}-linux-{platform.machine()}.tar.xz"
    options = ["--owner=0", "--group=0", f"--use-compress-program=xz -{_XZ_LEVEL} --threads=0"]
    subprocess.run(["tar", *options, "-cf", archive, "-C", DIST, NAME], check=True)
    return archive


def _deb() -> Path:
    tree = WORK / "debian" / NAME
    shutil.rmtree(tree.parent, ignore_errors=True)
    _lay_out(tree)
    architecture = _output("dpkg", "--print-architecture")
    control = (_FILES / "control").read_text(encoding="utf-8")
    control = control.format(
        name=NAME,
        version=VERSION,
        architecture=architecture,
        authors=AUTHORS,
        size=_output("du", "-sk", tree).split()[0],
        libraries=", ".join(_system_libraries(tree)),
        summary=SUMMARY,
    )
    (tree / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    deb = DIST / f"{NAME}_{VERSION}_{architecture}.deb"
    _output("dpkg-deb", "--root-owner-group", "-Zxz", f"-z{_XZ_LEVEL}", "--build", tree, deb)
    return deb


def _lay_out(tree: Path) -> None:
    """No install script is needed: the desktop's own packages notice new files in these folders."""
    shutil.copytree(_APP, tree / "usr/lib" / NAME, symlinks=True)
    share = tree / "usr/share"
    for source, target in {
        _FILES / f"{NAME}.desktop": share / f"applications/{NAME}.desktop",
        _FILES / f"{NAME}.xml": share / f"mime/packages/{NAME}.xml",
        ICON: share / f"icons/hicolor/scalable/apps/{NAME}.svg",
        ROOT / "LICENSE": share / f"doc/{NAME}/copyright",
    }.items():
        target.parent.mkdir(parents=True)
        shutil.copyfile(source, target)
    for size in _ICON_SIZES:
        write_icon(share / f"icons/hicolor/{size}x{size}/apps/{NAME}.png", size)
    (share / f"doc/{NAME}/licences").symlink_to(f"../../../lib/{NAME}/licences")
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/gti").symlink_to(f"../lib/{NAME}/gti")
    (tree / "DEBIAN").mkdir()


def _system_libraries(tree: Path) -> list[str]:
    """What the binaries link to, and what `gti` looks for before it loads Qt."""
    internal = tree / "usr/lib" / NAME / "_internal"
    binaries = [
        path
        for path in internal.rglob("*.so*")
        if not path.is_symlink() and path.name not in _OPTIONAL_PLUGINS
    ]
    (tree.parent / "control").touch()  # dpkg-shlibdeps insists on debian/control
    carried_along = [f"-x{path.parent.name}" for path in internal.glob("licences/*/copyright.txt")]
    options = ["-O", "--warnings=0", "--ignore-missing-info", f"-l{internal}", *carried_along]
    answer = _output("dpkg-shlibdeps", *options, internal.parent / "gti", *binaries)
    linked = answer.removeprefix("shlibs:Depends=").split(", ")

    lines = (ROOT / "resources" / "qt-libraries.txt").read_text(encoding="utf-8").splitlines()
    listed = (line.split() for line in lines if not line.startswith("#"))
    looked_for = {package for library, package, _ in listed if not (internal / library).exists()}
    return sorted({*linked, *(looked_for - {each.split()[0] for each in linked})})


def _output(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True, cwd=WORK).strip()
