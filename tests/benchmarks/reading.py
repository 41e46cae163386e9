"""Times `transpot read` on generated TMX files of two sizes, and gives its peak memory. Needs Linux.

python tests/benchmarks/reading.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

UNIT = (
    '<tu tuid="{0}"><tuv xml:lang="en"><seg>Copy file {0} to the hard disk &amp; check the result.</seg></tuv>\n'
    '<tuv xml:lang="fr"><seg>Copiez le fichier {0} sur le disque dur &amp; vérifiez le résultat.</seg></tuv></tu>\n'
)


def main():
    with tempfile.TemporaryDirectory() as folder:
        for units in (200_000, 2_000_000):
            with (path := Path(folder, "memory.tmx")).open("w", encoding="utf-8") as file:
                file.write('<tmx version="1.4"><header srclang="en"/><body>\n')
                file.writelines(map(UNIT.format, range(units)))
                file.write("</body></tmx>\n")
            start = time.monotonic()
            with subprocess.Popen([sys.executable, "-m", "transpot", "read", path], stdout=subprocess.PIPE) as child:
                pairs = sum(1 for _ in child.stdout)
                peak = os.wait4(child.pid, 0)[2].ru_maxrss / 1024
            print(f"{pairs:,} pairs: {pairs / (time.monotonic() - start):,.0f} a second, peak {peak:.0f} MB")


if __name__ == "__main__":
    main()
