name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    # Ubuntu has Chromium only as a snap, and .ci/run installs Debian's packages.
    container: debian:12
    timeout-minutes: 25
    steps:
      - run: apt-get -qq update && apt-get -qq install -y --no-install-recommends ca-certificates curl git libc6-dev libicu72 procps
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: bash .ci/run
