#!/usr/bin/env bash
# Builds the library of each earlier release into FOLDER/<commit>.so, for the tests of updates.
set -euo pipefail
folder=$1
mkdir -p "$folder"
for commit in 765556a 000033c; do
  [ -e "$folder/$commit.so" ] && continue
  sources=$(mktemp -d)
  git archive "$commit" | tar -xm -C "$sources"
  CARGO_TARGET_DIR=$folder/target cargo build --quiet --locked --manifest-path "$sources/Cargo.toml" -p mdrender
  cp "$folder"/target/debug/libmdrender.so "$folder/$commit.so"
  rm -rf "$sources"
done
rm -rf "$folder/target"
