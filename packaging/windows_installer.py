"""Compiles windows/installer.nsi around the app's folder."""

import os
import shutil
import subprocess
from pathlib import Path

from product import AUTHORS, DIST, NAME, PACKAGING, VERSION, WORK


def windows_installer() -> list[Path]:
    installer = DIST / f"{NAME}-{VERSION}-windows-setup.exe"
    values = {"VERSION": VERSION, "AUTHORS": AUTHORS, "APP": DIST / NAME, "ICON": WORK / "icon.ico"}
    defines = [f"-D{name}={value}" for name, value in {**values, "INSTALLER": installer}.items()]
    subprocess.run([_makensis(), "-V2", "-WX", *defines, PACKAGING / "windows" / "installer.nsi"], check=True)
    return [installer]


def _makensis() -> str:
    usual_folder = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")  # NSIS does not put it on the PATH
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual_folder):
        return found
    raise SystemExit("The installer needs NSIS 3, and makensis was not found.")
