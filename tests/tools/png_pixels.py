"""Reads an 8-bit RGBA PNG from standard input and prints its size and pixels as JSON."""

import json
import struct
import sys
import zlib

png, position, packed = sys.stdin.buffer.read(), 8, b""
while position < len(png):
    length, kind = struct.unpack(">I4s", png[position : position + 8])
    body = png[position + 8 : position + 8 + length]
    if kind == b"IHDR":
        width, height = struct.unpack(">II", body[:8])
    packed += body if kind == b"IDAT" else b""
    position += length + 12

data, stride, rows = zlib.decompress(packed), 4 * width, []
above = bytearray(stride)
for start in range(0, len(data), stride + 1):
    row = bytearray(data[start + 1 : start + 1 + stride])
    for i in range(stride):
        left, up, corner = (row[i - 4], above[i], above[i - 4]) if i >= 4 else (0, above[i], 0)
        paeth = min((left, up, corner), key=lambda guess: abs(left + up - corner - guess))
        row[i] = (row[i] + (0, left, up, (left + up) // 2, paeth)[data[start]]) % 256
    rows.append([list(row[i : i + 4]) for i in range(0, stride, 4)])
    above = row
json.dump({"width": width, "height": height, "rows": rows}, sys.stdout)
