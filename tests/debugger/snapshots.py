"""Runs inside gdb. Each time that the program prints an integer, it notes every frame and all the
variables that have been declared by then, and at the end it writes them to snapshots.json."""

import json
import re

import gdb

LIMIT = 40


def shown(value):
    """None for a variable that is optimised out. Addresses differ from one build to another."""
    kind = value.type.strip_typedefs()
    if value.is_optimized_out:
        return None
    if kind.code != gdb.TYPE_CODE_PTR:
        return re.sub(r"0x[0-9a-f]+( <.*?>)?", "", str(value))
    return value.string() if kind.target().name == "char" else None


def variables_of(frame):
    frame.select()  # gdb works out an array's length in the selected frame.
    variables = {}
    block = frame.block()
    while block is not None:
        for symbol in block:
            if (symbol.is_variable or symbol.is_argument or symbol.is_constant) and \
                    not symbol.is_function and symbol.line < frame.find_sal().line:
                variables[f"{symbol.name}:{symbol.line}"] = shown(symbol.value(frame))
        block = block.static_block if block.function else block.superblock
    return variables


def snapshot():
    frames = []
    frame = gdb.newest_frame().older()
    while frame is not None:
        if frame.function() is not None:
            frames.append([frame.name(), frame.find_sal().line, variables_of(frame)])
        frame = frame.older()
    return frames


gdb.execute("set print repeats unlimited")
gdb.execute("set print null-stop on")
for routine in ("polyc_print_i32", "polyc_print_i64"):
    gdb.execute(f"break *{routine}")
gdb.execute("run > /dev/null")
snapshots = []
while gdb.selected_inferior().pid != 0 and len(snapshots) < LIMIT:
    snapshots.append(snapshot())
    gdb.execute("continue")
with open("snapshots.json", "w", encoding="utf-8") as file:
    json.dump(snapshots, file)
