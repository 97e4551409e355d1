"""Runs a command in a terminal that reads slowly, and prints all that it was sent:  slow_terminal.py UPLOADS COMMAND...

It scrolls and resizes all the while, and stops once that many pictures have been uploaded and the command has fallen silent.
"""

import fcntl
import itertools
import os
import pty
import select
import signal
import struct
import sys
import termios
import time

ROWS, COLS = 80, 120
READ_BYTES = 1500
READ_PAUSE = 0.0005
KEY_PAUSE = 0.01
# The keys slow down, so that an editor on a busy machine is at last left the time to upload.
SLOWING = 1.005
KEYS_PER_RESIZE = 5
SILENCE = 0.5
MOST_SECONDS = 60
# A picture that is scrolled far from the screen stops loading, and on a busy machine might never finish.
KEYS = [b"\x05"] * 10 + [b"\x19"] * 10
LAST_CHUNK = b"m=0"


def resize(terminal, cols):
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, cols, cols * 9, ROWS * 18))


def main():
    uploads = int(sys.argv[1])
    child, terminal = pty.fork()
    if child == 0:
        resize(0, COLS)
        os.execvp(sys.argv[2], sys.argv[2:])
    output = bytearray()
    keys = enumerate(itertools.cycle(KEYS))
    finished = 0
    pause = KEY_PAUSE
    started = typed_at = time.monotonic()
    while time.monotonic() < started + MOST_SECONDS:
        is_done = finished >= uploads
        if not is_done and b"\x1b[?25h" in output and time.monotonic() > typed_at + pause:
            count, key = next(keys)
            os.write(terminal, key)
            resize(terminal, COLS + count // KEYS_PER_RESIZE % 2)
            typed_at = time.monotonic()
            pause *= SLOWING
        if select.select([terminal], [], [], SILENCE if is_done else KEY_PAUSE)[0]:
            searched = max(0, len(output) - len(LAST_CHUNK) + 1)
            output += os.read(terminal, READ_BYTES)
            finished += output.count(LAST_CHUNK, searched)
            time.sleep(READ_PAUSE)
        elif is_done:
            break
    os.kill(child, signal.SIGTERM)
    sys.stdout.buffer.write(output)


main()
