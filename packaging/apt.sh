# shellcheck shell=bash
# Sourced from the project's root by the scripts beside it.

source scripts/environment.sh

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Usage: need PACKAGE...
need() {
    local missing=() package
    for package; do
        (set +o pipefail && is_installed "$package") || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing system packages: ${missing[*]}" >&2
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
