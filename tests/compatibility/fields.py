"""JSON schemas as flat tables, so that two releases compare whatever their schemas' layout.

A table maps a path, such as `body.tft[].id`, to words: `required`, each type that the field may
have, and `@Name` for a table that several share. A type may have its values (`string=a,b`), or its
bounds (`integer=1..15`; for an array, those of its length).
"""

import functools
import re

TYPES = {
    type(None): "null",
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    list: "array",
    dict: "object",
}


def resolve(document, node):
    while "$ref" in node:
        target = functools.reduce(dict.get, node["$ref"].split("/")[1:], document)
        node = {**target, **{key: value for key, value in node.items() if key != "$ref"}}
    return node


def alternatives(document, node):
    """The plain schemas of which a value has to fit one. A referenced object gets its `name`."""
    name = node.get("$ref", "").split("/")[-1]
    plain = resolve(document, node)
    for part in plain.get("allOf", []):
        plain = {**resolve(document, part), **plain}
    choices = plain.get("anyOf") or plain.get("oneOf")
    if choices and "properties" not in plain:
        return [each for choice in choices for each in alternatives(document, choice)]
    is_shared = name and "properties" in plain and "required" not in node
    return [{**plain, "name": name} if is_shared else plain]


def _limits(schema, kind):
    if "enum" in schema:
        return ",".join(str(v) for v in schema["enum"] if v is not None and TYPES[type(v)] == kind)
    bounds = {"integer": ("minimum", "maximum"), "array": ("minItems", "maxItems")}.get(kind, ())
    return "..".join(str(schema.get(key, "")) for key in bounds) if schema.keys() & bounds else ""


def _type_words(schemas):
    limits = {}
    for schema in schemas:
        kinds = schema.get("type") or [TYPES[type(value)] for value in schema.get("enum", [])]
        for kind in [kinds] if isinstance(kinds, str) else kinds or ["any"]:
            limits.setdefault(kind, {})[_limits(schema, kind)] = None
    return [kind if "" in each else f"{kind}={','.join(each)}" for kind, each in limits.items()]


def flatten(document, nodes, path, shared=None, required=False, leaf=None):
    """The table of a value that fits one of `nodes`.

    Named objects go into `shared`, if that is given. The schema `leaf` is not entered.
    """
    if [resolve(document, node) for node in nodes] == [leaf]:
        return {path: "object"}
    schemas = [each for node in nodes for each in alternatives(document, node)]
    objects = [each for each in schemas if "properties" in each]
    words = ["required"] * required + _type_words(schemas)
    if shared is not None and len(objects) == 1 and "name" in objects[0]:
        name = objects[0]["name"]
        words[words.index("object")] = f"@{name}"
        shared[name] = _members(document, objects, "", shared, leaf)
        objects = []
    table = {path: " ".join(words), **_members(document, objects, path, shared, leaf)}
    if items := [each["items"] for each in schemas if "items" in each]:
        table |= flatten(document, items, path + "[]", shared, leaf=leaf)
    return table


def _members(document, objects, path, shared, leaf):
    table = {}
    for key in dict.fromkeys(key for each in objects for key in each["properties"]):
        nodes = [each["properties"][key] for each in objects if key in each["properties"]]
        required = all(key in each.get("required", []) for each in objects)
        table |= flatten(document, nodes, f"{path}.{key}", shared, required, leaf)
    return table


def expand(table, shared):
    """The same table, with each `@Name` written out."""
    whole = {}
    for path, words in table.items():
        whole[path] = re.sub(r"@\w+", "object", words)
        for name in re.findall(r"@(\w+)", words):
            whole |= {path + key: each for key, each in expand(shared[name], shared).items()}
    return whole


def types(words):
    """{"integer": "1..15", "null": ""}"""
    return dict(word.partition("=")[::2] for word in words.split() if word != "required")


def is_required(words):
    return words.startswith("required")


def parent(path):
    return path[:-2] if path.endswith("[]") else path.rpartition(".")[0]


def _has(kind, allowed):
    return kind in allowed or "any" in allowed or (kind == "integer" and "number" in allowed)


def _narrows(old, new):
    """A bound where there was none does not count: it states a limit that the program had."""
    if ".." in old and ".." in new:
        (low, high), (new_low, new_high) = old.split(".."), new.split("..")
        pairs = (low, new_low), (new_high, high)
        return any(more and less and int(more) < int(less) for more, less in pairs)
    if not new or (not old and ".." in new):
        return False
    return not old or not set(old.split(",")) <= set(new.split(","))


def breaks(old, new):
    """What the table `new` takes away from `old`. The path of a reply starts with its status."""
    for path, words in old.items():
        if path not in new:
            if parent(path) in new or not parent(path):
                yield f"{path} is gone"
            continue
        now, before = types(new[path]), types(words)
        if path[0].isdigit():  # whoever reads a reply loses nothing if it keeps to one of its types
            before = {kind: before[kind] for kind in before if _has(kind, now)} or before
        for kind, limits in before.items():
            if not _has(kind, now) or _narrows(limits, now.get(kind, "")):
                yield f"{path} was '{words}', and is '{new[path]}'"
        if path[0].isdigit() and is_required(words) and not is_required(new[path]):
            yield f"{path} may now be absent"
    for path, words in new.items():
        is_asked = not path[0].isdigit() and (parent(path) in old or not parent(path))
        if is_asked and is_required(words) and not is_required(old.get(path, "")):
            yield f"{path} is newly required"


def walk(value, path=""):
    """Each (path, value) of a JSON document."""
    yield path, value
    if isinstance(value, dict):
        for key, member in value.items():
            yield from walk(member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from walk(item, path + "[]")


def misfits(table, reply, root):
    """Where a real reply has another type than `table` says, or lacks a required field."""
    for path, value in walk(reply, root):
        if path in table and not _has(TYPES[type(value)], types(table[path])):
            yield f"{path} was '{table[path]}', and is {value!r:.60}"
        if isinstance(value, dict):
            for member, words in table.items():
                if is_required(words) and parent(member) == path:
                    if member.rpartition(".")[2] not in value:
                        yield f"{member} is absent"
