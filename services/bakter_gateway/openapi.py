"""The OpenAPI description of the HTTP API, made from the protos of the methods that are served."""

from importlib.metadata import version
from typing import Any

from google.protobuf.descriptor import FieldDescriptor as Field

from bakter_gateway.api import Api, Method, Right
from bakter_gateway.http_api import LOGIN, PREFIX
from bakter_gateway.http_streams import is_file
from bakter_gateway.proto_comments import comment_on

Json = dict[str, Any]
_JSON = "application/json"
# As protobuf's JSON writes them.
_SCALARS: dict[int, Json] = {
    Field.CPPTYPE_BOOL: {"type": "boolean"},
    Field.CPPTYPE_STRING: {"type": "string"},
    Field.CPPTYPE_DOUBLE: {"type": "number", "format": "double"},
    Field.CPPTYPE_FLOAT: {"type": "number", "format": "float"},
    Field.CPPTYPE_INT32: {"type": "integer", "format": "int32"},
    Field.CPPTYPE_UINT32: {"type": "integer", "format": "int64", "minimum": 0},
    Field.CPPTYPE_INT64: {"type": "string", "pattern": "^-?[0-9]+$"},
    Field.CPPTYPE_UINT64: {"type": "string", "pattern": "^[0-9]+$"},
}
_TEXT = {"type": "object", "properties": {"en": {"type": "string"}, "hu": {"type": "string"}}}
_ERROR = {
    "description": "The status gives the kind of error, and the body its cause in English and Hungarian.",
    "content": {_JSON: {"schema": {"type": "object", "required": ["error"], "properties": {"error": _TEXT}}}},
}


def describe(api: Api) -> Json:
    schemas: Json = {}
    paths = {
        LOGIN if method.right is Right.NONE else f"{PREFIX}/{name}": _operations(method, schemas)
        for name, method in api.methods.items()
    }
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Bakter",
            "version": version("bakter"),
            "description": "The gRPC services as JSON. Times are seconds since the Unix epoch, in site time.",
        },
        "paths": paths,
        "security": [{"token": []}],
        "components": {
            "schemas": dict(sorted(schemas.items())),
            "responses": {"Error": _ERROR},
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _operations(method: Method, schemas: Json) -> Json:
    request: Any = method.request.DESCRIPTOR
    service = request.file.pool.FindServiceByName(method.service)
    shared = {
        "tags": [service.name],
        "responses": {"200": _answer(method, schemas), "default": {"$ref": "#/components/responses/Error"}},
        **_described(comment_on(service, method.name)),
        **({"security": []} if method.right is Right.NONE else {}),
    }
    body = {"content": {_JSON: {"schema": _message(request, schemas)}}}
    operations = {"post": {"operationId": method.name, "requestBody": body, **shared}}
    if method.takes_get:
        # A query carries only single texts and numbers.
        query = [
            {"name": field.json_name, "in": "query", "schema": _field(field, schemas)}
            for field in request.fields
            if not (field.is_repeated or field.message_type or field.type == Field.TYPE_BOOL)
        ]
        operations["get"] = {"operationId": f"{method.name}ByQuery", "parameters": query, **shared}
    return operations


def _answer(method: Method, schemas: Json) -> Json:
    if method.streams and is_file(method.response):
        return {"description": "The file.", "content": {"*/*": {}}}
    kind, description = _JSON, "The answer."
    if method.streams:
        kind, description = "text/event-stream", "Server-sent events. The data of each is one such message."
    schema = _message(method.response.DESCRIPTOR, schemas)
    return {"description": description, "content": {kind: {"schema": schema}}}


def _message(message: Any, schemas: Json) -> Json:
    name = message.full_name.removeprefix("bakter.v1.")
    if name not in schemas:
        # Entered before its fields, one of which may lead back to it.
        schemas[name] = {"type": "object", **_described(comment_on(message))}
        schemas[name]["properties"] = {field.json_name: _field(field, schemas) for field in message.fields}
    return {"$ref": f"#/components/schemas/{name}"}


def _field(field: Any, schemas: Json) -> Json:
    schema: Json
    if field.message_type and field.message_type.GetOptions().map_entry:
        value = _value(field.message_type.fields_by_name["value"], schemas)
        schema = {"type": "object", "additionalProperties": value}
    elif field.is_repeated:
        schema = {"type": "array", "items": _value(field, schemas)}
    else:
        schema = _value(field, schemas)
    comment, choice = comment_on(field.containing_type, field.name), field.containing_oneof
    if choice and len(choice.fields) > 1:
        comment = f"{comment} One of the choices for `{choice.name}`, of which at most one is set.".strip()
    return schema | _described(comment)


def _value(field: Any, schemas: Json) -> Json:
    if field.message_type:
        return _message(field.message_type, schemas)
    if field.enum_type:
        return {"type": "string", "enum": [value.name for value in field.enum_type.values]}
    if field.type == Field.TYPE_BYTES:
        return {"type": "string", "contentEncoding": "base64"}
    return _SCALARS[field.cpp_type]


def _described(comment: str) -> Json:
    return {"description": comment} if comment else {}
