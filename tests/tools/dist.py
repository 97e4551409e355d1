"""Packs the plugin with the built files given as arguments into .build/dist, with a checksum.

The folder that the archive is put in has the name of its release, where `:MdRender build` looks for it.
"""

import hashlib
import io
import json
import subprocess
import sys
import tarfile
from pathlib import Path

SOURCES = ["lua", "plugin", "doc", "queries", "assets", "LICENSE", "README.md"]


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def notices(packages):
    """The licence of every crate that the binaries may contain."""
    for package in sorted(packages, key=lambda package: package["name"]):
        folder = Path(package["manifest_path"]).parent
        yield f"==== {package['name']} {package['version']}: {package['license']}\n"
        for pattern in ["LICEN[SC]E*", "COPYING*", "*NOTICE*", "*/OFL*"]:
            for file in sorted(filter(Path.is_file, folder.glob(pattern))):
                yield file.read_text(encoding="utf-8", errors="replace")


platform = output("rustc", "--print", "host-tuple").strip()
metadata = output("cargo", "metadata", "--locked", "--all-features", "--format-version=1", f"--filter-platform={platform}")
packages = json.loads(metadata)["packages"]
release = "build-" + hashlib.sha256(Path(".build/sources").read_text().encode()).hexdigest()[:16]
archive = Path(f".build/dist/{release}/md-render-{platform}.tar.gz")
archive.parent.mkdir(parents=True, exist_ok=True)

with tarfile.open(archive, "w:gz") as tar:
    for name in output("git", "ls-files", "--", *SOURCES).splitlines() + sys.argv[1:]:
        tar.add(name, f"md-render/{name}")
    text = "\n".join(notices(package for package in packages if package["source"])).encode()
    entry = tarfile.TarInfo("md-render/THIRD-PARTY-LICENSES")
    entry.size = len(text)
    tar.addfile(entry, io.BytesIO(text))

checksum = hashlib.sha256(archive.read_bytes()).hexdigest()
Path(f"{archive}.sha256").write_bytes(f"{checksum}  {archive.name}\n".encode())
print(archive)
