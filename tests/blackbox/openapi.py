"""Holds replies to schemas/openapi.json."""

import functools
import json
import re
from pathlib import Path

import jsonschema

PATH = Path(__file__).resolve().parents[2] / "schemas" / "openapi.json"


@functools.cache
def document():
    return json.loads(PATH.read_text())


def _resolved(node):
    while "$ref" in node:
        steps = node["$ref"].split("/")[1:]
        node = functools.reduce(lambda parent, step: parent[step], steps, document())
    return node


@functools.cache
def _templates():
    """Those with fewer parameters come first, so that a fixed segment wins."""
    templates = sorted(document()["paths"], key=lambda template: template.count("{"))
    return [(re.compile(re.sub(r"\{\w+\}", "[^/]+", each)), each) for each in templates]


@functools.cache
def _validator(schema_text):
    schema = {**json.loads(schema_text), "components": document()["components"]}
    return jsonschema.Draft202012Validator(schema)


def validate(instance, schema, what):
    error = jsonschema.exceptions.best_match(_validator(json.dumps(schema)).iter_errors(instance))
    if error:
        place = "/".join(map(str, error.absolute_path))
        raise AssertionError(f"{what} breaks the schema at /{place}: {error.message[:2000]}")


def validate_as(instance, name):
    """Against one of the document's named schemas."""
    validate(instance, {"$ref": f"#/components/schemas/{name}"}, name)


def check(method, path, response, streamed=False):
    """Raises unless the document allows this status, media type and body."""
    status = str(response.status_code)
    what = f"the reply {status} to {method} {path}"
    media_type = response.headers.get("Content-Type", "").split(";")[0]
    if media_type == "text/event-stream" and path == "/v1/events":  # as asked for by Accept
        path += "/stream"
    template = next((each for pattern, each in _templates() if pattern.fullmatch(path)), None)
    operation = document()["paths"].get(template, {}).get(method.lower().replace("head", "get"))
    if not operation or (status == "404" and "has no MME" in response.text):
        assert response.status_code >= 400, f"{what}: the document has no such route"
        assert media_type == "application/problem+json", f"{what} is {media_type}"
        return
    responses = operation["responses"]
    described = responses.get(status)
    if not described and response.status_code >= 500:
        described = responses["default"]
    assert described, f"{what} is not in the document: {response.text[:500]}"
    content = _resolved(described).get("content")
    if not content:
        assert not response.content, f"{what} should have no body"
        return
    assert media_type in content, f"{what} is {media_type!r}, not one of {list(content)}"
    if media_type.endswith("json") and method != "HEAD" and not streamed:
        validate(response.json(), content[media_type].get("schema", {}), what)
