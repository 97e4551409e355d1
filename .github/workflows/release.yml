name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - if: runner.os == 'Windows'
        run: choco install make
      - run: make dist PYTHON=python CARGO_TARGET_DIR=target
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: .build/dist/*
          include-hidden-files: true

  publish:
    needs: build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes md-render-*
        env:
          GH_TOKEN: ${{ github.token }}
