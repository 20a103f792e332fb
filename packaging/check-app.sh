#!/usr/bin/env bash
# For CI: freezes the app and tries it on a virtual screen.
set -eu
cd "$(dirname "$0")/.."
source packaging/apt.sh
need xvfb xauth
packaging/build.sh --app-only

# No folder can be made in /proc, even by root, so numba has no home for its cache.
xvfb-run --server-num 15 --auto-servernum env -u XDG_CACHE_HOME HOME=/proc/no-home QT_QPA_PLATFORM=xcb \
    packaging/check-commands.sh "$PWD/dist/gti-bench/gti"
