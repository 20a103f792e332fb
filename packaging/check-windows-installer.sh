#!/usr/bin/env bash
# Compiles the Windows installer on Linux and runs it under Wine. The app inside is a stand-in, because only
# Windows can freeze the real one.
set -eu
cd "$(dirname "$0")/.."
source packaging/apt.sh
need nsis wine wine64

scratch=$(mktemp -d)
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
trap 'wineserver -k || true; wineserver -w; rm -rf "$scratch"' EXIT
trap 'echo "FAIL  line $LINENO: $BASH_COMMAND" >&2' ERR
set -E

compile() {
    makensis -V2 -WX "-XTarget $1" -DVERSION=0.0.0 -DAUTHORS=Test "-DAPP=$scratch/app" "-DINSTALLER=$scratch/installer.exe" \
        '-DICON=/usr/share/nsis/Contrib/Graphics/Icons/modern-install.ico' packaging/windows/installer.nsi
}
finish() { wine "$@" && wineserver -w; }  # the uninstaller carries on in a copy of itself
value() { wine reg query "HKCU\\$1" "${@:2}" | tr -d '\r' | sed -n 's/.*REG_[A-Z_]*SZ *//p'; }
user_path() { value Environment /v Path; }
set_user_path() { wine reg add 'HKCU\Environment' /v Path /t REG_EXPAND_SZ /d "$1" /f >/dev/null; }

mkdir -p "$scratch/app/_internal/licences"
touch "$scratch/app/_internal/licences/README.txt"
for program in gti.exe "GTI Bench.exe"; do
    cp /usr/lib/*/wine/x86_64-windows/cmd.exe "$scratch/app/$program"
done
compile x86-unicode  # as released
compile amd64-unicode  # which Wine runs without 32-bit libraries
echo "ok    makensis compiles the script without a warning"

finish wineboot --init 2>/dev/null
user=$(id -un)
folder="C:\\users\\$user\\AppData\\Local\\Programs\\GTI Bench"
installed="$WINEPREFIX/drive_c/users/$user/AppData/Local/Programs/GTI Bench"
menu_entry="$WINEPREFIX/drive_c/users/$user/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/GTI Bench.lnk"
uninstall_key='Software\Microsoft\Windows\CurrentVersion\Uninstall\GTIBench'

finish "$scratch/installer.exe" /S
diff -r "$scratch/app/_internal" "$installed/_internal"
test -f "$menu_entry"
test "$(value 'Software\Classes\.gti' /ve)" = GTIBench.Run
test "$(value 'Software\Classes\GTIBench.Run\shell\open\command' /ve)" = "\"$folder\\GTI Bench.exe\" \"%1\""
test "$(value "$uninstall_key" /v UninstallString)" = "\"$folder\\Uninstall.exe\""
test "$(user_path)" = "$folder"
wine cmd /c gti /c echo found | grep -q found
echo "ok    install: files, Start menu, file type, uninstaller, gti on the PATH"

wine "$installed/GTI Bench.exe" /k < <(sleep 12) >/dev/null &
sleep 4
if wine "$scratch/installer.exe" /S; then false; fi
test -f "$installed/_internal/licences/README.txt"
wait
echo "ok    an open app is left whole"

others='%USERPROFILE%\bin;C:\Other tools'
set_user_path "$others"
touch "$installed/_internal/old.dll" "$installed/plate.gti"
finish "$scratch/installer.exe" /S
finish "$scratch/installer.exe" /S
test ! -e "$installed/_internal/old.dll"
test "$(user_path)" = "$others;$folder"
echo "ok    upgrade: old libraries go, and the PATH gains the folder once"

finish "$installed/Uninstall.exe" /S
test "$(ls "$installed")" = plate.gti
test ! -e "$menu_entry"
test -z "$(value 'Software\Classes\.gti' /ve)$(value "$uninstall_key" /v DisplayName)"
test "$(user_path)" = "$others"
echo "ok    uninstall: everything goes but the user's run"

for count in 125 400; do  # just too long to add to, and too long to read
    long=$(printf 'C:\\t%03d;' $(seq "$count"))
    set_user_path "$long"
    finish "$scratch/installer.exe" /S
    test "$(user_path)" = "$long"
    finish "$installed/Uninstall.exe" /S
    test "$(user_path)" = "$long"
done
echo "ok    a long PATH is left alone"
