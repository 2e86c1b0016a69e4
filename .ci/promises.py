"""Prints each promise of the tree OLD that the tree NEW breaks, and exits with 1 if there is one.

Usage: promises.py OLD NEW REPORT...   The reports are bnd's. .ci/baseline calls this.
"""

import json
import re
import sys
from pathlib import Path

# Its users come in the same release, so a new major version may break it.
MAY_BREAK = {"io.backplane.linux"}
# The launcher shares these with bundles of any age, so a version would protect nobody.
UNVERSIONED = {"io.backplane.store", "io.backplane.logging"}

MAX_DETAILS = 30

SCHEMA = "docs/wiring.schema.json"
HEADER = "examples/c-backend/backplane_i2c.h"
# These say how long they are, so they can grow.
SIZED_STRUCTS = {"backplane_i2c_table", "backplane_i2c_config"}


def packages(report):
    """Judges each package in a report. Its row is followed by the tree of its differences."""
    row = r"^([ *]) ([a-z]\S*) +PACKAGE +(\w+) +(\S+) +\S+ +(\S+).*\n((?: +[A-Z].*\n|\n)*)"
    rows = re.findall(row, Path(report).read_text("utf-8"), re.MULTILINE)
    if not rows:
        yield f"{report}: bnd compared no package"
    for mismatch, name, delta, version, needed, tree in rows:
        details = "".join("\n" + line for line in tree.splitlines()[1:MAX_DETAILS] if line)
        # bnd lets a constant's value change, though the old value is compiled into its users.
        broken = delta in ("MAJOR", "REMOVED") or re.search("REMOVED +CONSTANT ", tree)
        if broken and name not in MAY_BREAK:
            yield f"{name}: incompatible change{details}"
        elif mismatch == "*" and name not in UNVERSIONED:
            yield f"{name}: raise its version from {version} to {needed}{details}"


def declarations(tree):
    """Returns the schema of the wiring's top level, and that of each driver and application."""
    schema = json.loads((tree / SCHEMA).read_text("utf-8"))
    found = {"the wiring": schema}
    for definition, key in (("device", "driver"), ("app", "app")):
        for case in schema["definitions"][definition]["allOf"]:
            found[f"{key} {case['if']['properties'][key]['const']}"] = case["then"]
    return found


def settings(owner, old, new):
    """Compares the keys of a schema, and the keys within those."""
    if new is None:
        yield f"{owner} is gone"
    elif isinstance(old, dict) and isinstance(new, dict):
        for key in sorted(set(new.get("required", [])) - set(old.get("required", []))):
            yield f"{owner}: {key} has become required"
        if "default" in old and old["default"] != new.get("default"):
            yield f"{owner} no longer has the default {old['default']}"
        for choice in old.get("examples", []):
            if choice not in new.get("examples", []):
                yield f"{owner} no longer accepts {choice}"
        for key, value in old.get("properties", {}).items():
            yield from settings(f"{owner}: {key}", value, new.get("properties", {}).get(key))


def header(tree):
    """Returns the C header's constants, and the fields of each struct."""
    text = re.sub(r"/\*.*?\*/", "", (tree / HEADER).read_text("utf-8"), flags=re.DOTALL)
    constants = dict(re.findall(r"(BACKPLANE_I2C_\w+) +(?:= +)?(-?\d\w*)", text))
    structs = re.findall(r"struct (\w+) \{(.*?)\};", text, re.DOTALL)
    return constants, {name: [" ".join(field.split()) for field in body.split(";")[:-1]] for name, body in structs}


def c_interface(old, new):
    (old_constants, old_structs), (constants, structs) = header(old), header(new)
    for name, value in old_constants.items():
        if constants.get(name) != value:
            yield f"{HEADER}: {name} is no longer {value}"
    for name, old_fields in old_structs.items():
        fields = structs.get(name, [])
        if (fields[: len(old_fields)] if name in SIZED_STRUCTS else fields) != old_fields:
            yield f"{HEADER}: the fields of struct {name} have changed"


def breaks(old, new, reports):
    for report in reports:
        yield from packages(report)
    declared = declarations(new)
    for owner, schema in declarations(old).items():
        yield from settings(owner, schema, declared.get(owner))
    yield from c_interface(old, new)


if __name__ == "__main__":
    sys.exit("\n".join(breaks(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])) or 0)
