name: Reports

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.mod
      - name: Let Chromium start its sandbox, for the browser tests
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: make lint
      - run: make test

  reports:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.mod
      - run: make archive
      - uses: actions/upload-artifact@v7
        with:
          name: reports
          path: dist/reports.tar.gz
          if-no-files-found: error
      - name: Put the summary on the job's page
        run: make -s summary >> "$GITHUB_STEP_SUMMARY"
      # Last, so that a new divergence still leaves its report to read.
      - name: Check the verdicts
        if: ${{ !cancelled() }}
        run: make check FORMAT=github
