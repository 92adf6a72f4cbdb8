"""Requests and replies."""

import difflib
import json
import ssl
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import ApiError


class Reply(dict[str, Any]):
    """A JSON object whose keys are also attributes. `from` is spelt `from_`."""

    if not TYPE_CHECKING:  # so that a type checker knows only the declared attributes

        def __getattr__(self, name: str) -> Any:
            if (key := name.removesuffix("_")) in self:
                return self[key]
            near = difflib.get_close_matches(key, self, 1)
            hint = f"did you mean {near[0]!r}?" if near else f"it has {', '.join(self)}"
            raise AttributeError(f"the reply has no {name!r}: {hint}")


def to_json(value: Any) -> str:
    """Octets may be given as bytes, wherever the API takes hex."""
    return json.dumps(value, default=bytes.hex, ensure_ascii=False)


class Transport:
    def __init__(self, url: str, token: str | None, ca_file: str | None) -> None:
        self.url = url.rstrip("/")
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}
        handlers: list[urllib.request.BaseHandler] = [urllib.request.ProxyHandler({})]
        if ca_file:
            context = ssl.create_default_context(cafile=ca_file)
            handlers.append(urllib.request.HTTPSHandler(context=context))
        self.opener = urllib.request.build_opener(*handlers)

    def request(self, method: str, path: str, body: Any = None, /, **query: Any) -> Any:
        """A body of text, octets or a Path is sent as a file. Any other is sent as JSON."""
        values = {
            key: value if isinstance(value, str) else to_json(value)
            for key, value in query.items()
            if value is not None
        }
        target = f"{path}?{urllib.parse.urlencode(values)}" if values else path
        request = urllib.request.Request(self.url + target, None, self.headers, method=method)
        if body is not None:
            media_type, request.data = encode(body)
            request.add_header("Content-Type", media_type)
        try:
            with self.opener.open(request) as response:
                return decode(response.headers.get_content_type(), response.read())
        except urllib.error.HTTPError as error:
            problem = decode(error.headers.get_content_type(), error.read())
            if not isinstance(problem, dict):
                problem = {}
            detail, pointer = problem.get("detail", error.reason), problem.get("pointer")
            raise ApiError(f"{method} {path}", error.code, detail, pointer) from None
        except urllib.error.URLError as error:
            raise ConnectionError(f"no mmemu answers at {self.url}: {error.reason}") from None


def encode(body: Any) -> tuple[str, bytes]:
    if isinstance(body, Path):
        body = body.read_bytes()
    if isinstance(body, str):
        body = body.encode()
    if isinstance(body, bytes):
        return "application/octet-stream", body
    return "application/json", to_json(body).encode()


def decode(media_type: str, data: bytes) -> Any:
    if not data:
        return None
    if media_type.endswith("json"):
        return json.loads(data, object_hook=Reply)
    return data.decode() if media_type.startswith("text/") else data
