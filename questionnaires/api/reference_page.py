"""The page that documents the API, made from its OpenAPI description without JavaScript."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from questionnaires.api.base import ERRORS
from questionnaires.api.routes import api


def reference(request: HttpRequest) -> HttpResponse:
    schema = api.get_openapi_schema()
    operations = [
        {
            "method": method.upper(),
            "path": path,
            "description": operation["description"],
            "query": [item["name"] for item in operation["parameters"] if item["in"] == "query"],
            "takes": _of_content(operation.get("requestBody", {})),
            "gives": _of_content(operation["responses"][200]),
        }
        for path, methods in schema["paths"].items()
        for method, operation in methods.items()
    ]
    shapes = {
        name: [
            (key, _type(item), item.get("description", ""))
            for key, item in shape["properties"].items()
        ]
        for name, shape in schema["components"]["schemas"].items()
    }
    context = {
        "about": schema["info"]["description"],
        "operations": operations,
        "errors": ERRORS.items(),
        "shapes": shapes.items(),
    }
    return render(request, "api_reference.html", context)


def _of_content(part: dict[str, Any]) -> str:
    return _type(part["content"]["application/json"]["schema"]) if "content" in part else ""


def _type(item: dict[str, Any]) -> str:
    if "$ref" in item:
        return str(item["$ref"].rpartition("/")[2])
    if options := item.get("anyOf") or item.get("allOf"):
        return " or ".join(map(_type, options))
    return f"list of {_type(item['items'])}" if "items" in item else str(item.get("type", "any"))
