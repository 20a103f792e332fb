"""Freezes the app and wraps it for this system. build.py runs it in the build's environment."""

import argparse
import subprocess
import sys

from linux_packages import linux_packages
from macos_image import macos_image
from product import DIST, PACKAGING, WORK
from windows_installer import windows_installer

_LARGEST_DOWNLOAD = 150  # MB
_WRAPPERS = {"linux": linux_packages, "win32": windows_installer, "darwin": macos_image}


def main() -> None:
    parser = argparse.ArgumentParser(prog="build.py", description="Builds this system's installers.")
    parser.add_argument("--app-only", action="store_true", help="stop at the app's folder")
    arguments = parser.parse_args()

    places = ["--distpath", str(DIST), "--workpath", str(WORK / "pyinstaller")]
    options = ["--noconfirm", "--clean", "--log-level", "WARN", *places]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, PACKAGING / "gti-bench.spec"], check=True)
    if arguments.app_only:
        return
    for download in _WRAPPERS[sys.platform]():
        size = download.stat().st_size / 1e6
        print(f"{download}  {size:.0f} MB")
        if size > _LARGEST_DOWNLOAD:
            sys.exit(f"That is more than the limit of {_LARGEST_DOWNLOAD} MB.")


if __name__ == "__main__":
    main()
