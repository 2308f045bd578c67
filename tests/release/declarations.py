"""Turns clang's syntax tree of hs-stream.h, on standard input, into C that compiles and links only
while every function, member and constant in it stays as it is."""
import json
import sys


def declare(kind, name):
    return f"__typeof__({kind}) {name};"


def value(node):
    return node.get("value") or next(filter(None, map(value, node.get("inner", []))), None)


def kept_struct(name, fields):
    members = " ".join(declare(f["type"]["qualType"], f["name"]) for f in fields)
    print(f"struct old_{name} {{ {members} }};")
    for field in fields:
        print(f"MEMBER({name}, {field['name']});")


def kept_enum(constants):
    number = -1
    for constant in constants:
        number = int(value(constant) or number + 1)
        print(f"CONSTANT({constant['name']}, {number});")


print("""#include <hs-stream.h>
#define MEMBER(type, name) \\
    _Static_assert(offsetof(type, name) == offsetof(struct old_##type, name) \\
    && __builtin_types_compatible_p(__typeof__(((type *)0)->name), \\
                                    __typeof__(((struct old_##type *)0)->name)), #name)
#define CONSTANT(name, number) _Static_assert(name == number, #name)""")
functions, fields = [], []
for node in json.load(sys.stdin)["inner"]:
    name, inner = node.get("name", ""), node.get("inner", [])
    if node["kind"] == "TypedefDecl" and name.startswith("hs_") and fields:
        kept_struct(name, fields)
    elif node["kind"] == "EnumDecl" and inner[0]["name"].startswith("HS_"):
        kept_enum(inner)
    elif node["kind"] in ("FunctionDecl", "VarDecl") and name.startswith("hs_"):
        print("extern", declare(node["type"]["qualType"], name))
        functions += [name] * (node["kind"] == "FunctionDecl")
    fields = [part for part in inner if part["kind"] == "FieldDecl"]
print("void (*all[])(void) = {", *(f"(void (*)(void)){name}," for name in functions), sep="\n")
print("};\nint main(void) { return !all[0]; }")
