"""Prints the list of extensions that the editors' plug-ins read from `editors/extensions.json`."""

import json

from transpot.files.registry import extensions

if __name__ == "__main__":
    print(json.dumps(extensions(), indent=2))
