"""python packaging/build.py [--app-only]: builds this system's installers into dist/."""

import subprocess
import sys
import venv

from product import DEPENDENCIES, PACKAGING, WORK


def main() -> int:
    # An environment of its own, so that no test tool can end up in the app.
    environment = WORK / "environment"
    python = environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    requirements = PACKAGING / "requirements.txt"
    stamp = environment / "made-from.txt"
    made_from = "\n".join([sys.version, *DEPENDENCIES, requirements.read_text(encoding="utf-8")])
    if not stamp.exists() or stamp.read_text(encoding="utf-8") != made_from:
        venv.create(environment, clear=True, with_pip=True)
        install = ["pip", "install", "--quiet", "--no-compile", "-r", str(requirements), *DEPENDENCIES]
        subprocess.run([python, "-m", *install], check=True)
        stamp.write_text(made_from, encoding="utf-8")
    return subprocess.run([python, PACKAGING / "assemble.py", *sys.argv[1:]]).returncode


if __name__ == "__main__":
    sys.exit(main())
