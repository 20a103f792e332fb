#!/usr/bin/env bash
# Installs the project outside the checkout, from a wheel and from a git URL, and runs its self-test.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python3 -m venv env
env/bin/pip wheel --quiet --no-deps --wheel-dir wheels "$root"
for source in wheels/gti_bench-*.whl "git+file://$root"; do
    env/bin/pip install --quiet "$source"
    env/bin/gti self-test
    env/bin/pip uninstall --quiet --yes gti-bench
done
