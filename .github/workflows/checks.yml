name: Checks

on: [push, pull_request]

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          fetch-depth: 0 # the check of an install from git clones the checkout
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: .ci/run
