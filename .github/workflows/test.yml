name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        neovim: [v0.11.4, stable]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      MD_RENDER_SPEC: ${{ github.workspace }}/.build/spec
    steps:
      # The tests compare files byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: commonmark/commonmark-spec
          ref: 31c0ca2d294ea60ab4438004da410e2e590a46f2
          path: .build/spec
      - run: python3 -X utf8 test/spec_tests.py --dump-tests > commonmark.json
        working-directory: .build/spec
      - uses: dtolnay/rust-toolchain@stable
      - uses: Swatinem/rust-cache@v2
      - uses: rhysd/action-setup-vim@v1
        with:
          neovim: true
          version: ${{ matrix.neovim }}
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y ffmpeg ripgrep tmux
      - if: runner.os == 'macOS'
        run: brew install ffmpeg ripgrep tmux
      - if: runner.os == 'Windows'
        run: choco install make ffmpeg ripgrep
      - run: make test CARGO_TARGET_DIR=target
