# PyInstaller's recipe for Linux, Windows and macOS. build.py runs it.

import sys

sys.path.insert(0, SPECPATH)

from contents import EXCLUDED_MODULES, data_files, hidden_imports, require_whole_app
from icons import write_icon
from macos_image import BUNDLE_IDENTIFIER, info_plist
from notices import write_notices
from product import NAME, PACKAGING, ROOT, TITLE, VERSION, WORK
from pruning import prune

analysis = Analysis(
    [str(PACKAGING / "frozen" / "launch.py")],
    pathex=[str(ROOT), str(PACKAGING / "frozen")],
    hiddenimports=hidden_imports(),
    datas=data_files(),
    excludes=EXCLUDED_MODULES,
)
require_whole_app(analysis.pure)
scripts, binaries, datas = prune(analysis.scripts, analysis.binaries, analysis.datas)
datas += Tree(str(write_notices([*analysis.pure, *scripts, *binaries, *datas])), prefix="licences")
modules = PYZ(analysis.pure)


def program(name, **options):
    return EXE(modules, scripts, exclude_binaries=True, name=name, upx=False, **options)


if sys.platform == "win32":
    # A Windows program either has a console or has none, so the command and the window are two.
    icon = str(write_icon(WORK / "icon.ico", 256))
    programs = [program("gti", console=True, icon=icon), program(TITLE, console=False, icon=icon)]
else:
    programs = [program("gti", console=sys.platform != "darwin")]

# A folder, not one file: it starts without unpacking, and Qt's libraries can be replaced.
folder = COLLECT(*programs, binaries, datas, name=NAME, upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{TITLE}.app",
        icon=str(write_icon(WORK / "icon.icns", 1024)),
        bundle_identifier=BUNDLE_IDENTIFIER,
        version=VERSION,
        info_plist=info_plist(),
    )
