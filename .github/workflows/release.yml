# Publishes the archives that `:MdRender build` looks for, in a release that is named after their Rust sources.
name: release

on:
  push:
    branches: [main]
    paths: ["crates/**", "queries/**", "Cargo.toml", "Cargo.lock", ".cargo/**"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # These images have glibc 2.28, so what they build also runs on older distributions.
          - { os: ubuntu-latest, container: quay.io/pypa/manylinux_2_28_x86_64, python: python3.12 }
          - { os: ubuntu-24.04-arm, container: quay.io/pypa/manylinux_2_28_aarch64, python: python3.12 }
          - { os: macos-latest, python: python3 }
          - { os: macos-15-intel, python: python3 }
          - { os: windows-latest, python: python }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
      - if: matrix.container
        run: git config --global --add safe.directory "$PWD"
      - if: runner.os == 'Windows'
        run: choco install make
      - run: make dist PYTHON=${{ matrix.python }} CARGO_TARGET_DIR=target
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: .build/dist/
          include-hidden-files: true

  publish:
    needs: build
    # One platform's failure does not hold back the others.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      # Nobody can fetch from a draft, so nobody gets a checksum whose archive is still on its way.
      - run: |
          release=$(ls -d build-*)
          gh release view "$release" >/dev/null 2>&1 ||
            gh release create "$release" --draft --target "$GITHUB_SHA" --notes "Archives built from $GITHUB_SHA."
          gh release upload "$release" "$release"/* --clobber
          gh release edit "$release" --draft=false
