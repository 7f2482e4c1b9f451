"""Holds requests and replies against proto/openapi.json.

It is stricter than JSON Schema: a field that the reference does not list is a fault."""
import json
import re
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
REFERENCE = json.loads((SOURCE / "proto/openapi.json").read_text())
TYPES = {"object": [dict], "array": [list], "string": [str], "number": [int, float],
         "integer": [int], "boolean": [bool], "null": [type(None)]}
REMARKS = {"description", "default", "format", "additionalProperties", "example", "examples"}
LIMITS = {
    "const": lambda value, wanted: value == wanted,
    "enum": lambda value, allowed: value in allowed,
    "pattern": lambda value, pattern: re.search(pattern, value),
    "required": lambda value, names: set(names) <= set(value),
    "minimum": lambda value, limit: value >= limit,
    "exclusiveMinimum": lambda value, limit: value > limit,
    "maximum": lambda value, limit: value <= limit,
    "minItems": lambda value, limit: len(value) >= limit,
    "maxItems": lambda value, limit: len(value) <= limit,
    "minLength": lambda value, limit: len(value) >= limit,
    "maxLength": lambda value, limit: len(value) <= limit,
}


def resolve(node):
    if "$ref" not in node:
        return node
    _, _, group, name = node["$ref"].split("/")
    return REFERENCE["components"][group][name]


def faults(value, schema, place=""):
    kinds = schema.get("type", list(TYPES))
    if not any(type(value) in TYPES[kind] for kind in (kinds if type(kinds) is list else [kinds])):
        yield f"{place}: {value!r} is no {kinds}"
        return
    for keyword, rule in schema.items():
        if keyword == "$ref":
            yield from faults(value, resolve(schema), place)
        elif keyword == "oneOf":
            if sum(not any(faults(value, choice)) for choice in rule) != 1:
                yield f"{place}: fits not exactly one choice"
        elif keyword == "items":
            for index, item in enumerate(value):
                yield from faults(item, rule, f"{place}/{index}")
        elif keyword == "properties":
            for name, member in value.items():
                yield from (faults(member, rule[name], f"{place}/{name}") if name in rule
                            else [f"{place}/{name} is not in the reference"])
        elif keyword != "type" and keyword not in REMARKS and not LIMITS[keyword](value, rule):
            yield f"{place}: {value!r} breaks {keyword} {rule}"


def check(value, schema):
    found = list(faults(value, schema))
    assert not found, found[:3]


def check_line(line, schema_name="Entry"):
    check(json.loads(line), {"$ref": "#/components/schemas/" + schema_name})


def operation_of(method, path):
    for pattern, item in REFERENCE["paths"].items():
        if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", pattern), path.split("?")[0]):
            return item.get(method.lower())
    return None


def check_exchange(method, path, request, reply):
    """`request` is the body as a value, or None if it was raw or there was none."""
    if method in ("HEAD", "OPTIONS"):
        return
    operation = operation_of(method, path)
    if operation is None:
        assert reply.status >= 400, f"{method} {path} is not in the reference"
        response = REFERENCE["components"]["responses"]["Problem"]
    else:
        listed = operation["responses"]
        assert reply.status >= 400 or str(reply.status) in listed, f"{path}: {reply.status}"
        response = resolve(listed.get(str(reply.status)) or listed["default"])
    if request is not None and reply.status < 300:
        check(request, operation["requestBody"]["content"]["application/json"]["schema"])
    assert all(name in reply.headers for name in response.get("headers", ()))
    if "content" not in response:
        assert reply.body == b""
        return
    kind = reply.headers.get_content_type()
    content = response["content"][kind]
    if kind.endswith("ndjson"):
        for line in reply.body.splitlines():
            check_line(line, re.match(r"One (\w+) a line", content["schema"]["description"])[1])
    elif kind.endswith("json"):
        check(reply.json, content["schema"])
