name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # Debian packages Chromium; Ubuntu offers only a snap.
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: '1.26'
          cache: false
      # It fetches Windows's Node, for the tests under Wine.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/setup-go@v5
        with:
          go-version: '1.26'
          cache: false
      - if: runner.os == 'macOS'
        run: brew install neovim
      - if: runner.os == 'Windows'
        shell: bash
        run: choco install neovim --yes --no-progress && echo 'C:\tools\neovim\nvim-win64\bin' >> "$GITHUB_PATH"
      - run: npm test
      - if: ${{ !cancelled() }}
        run: npm run test:desktop
