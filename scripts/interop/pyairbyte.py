"""Drives the connectors through PyAirbyte. Each line on stdin is a job, answered by a line on descriptor 3."""

import json
import os
import sys

import airbyte
from airbyte_protocol.models import AirbyteMessage

BODIES = {"CONNECTION_STATUS": "connectionStatus"}
caches = {}


def source_of(job):
    return airbyte.get_source(job["name"], config=job["config"], local_executable=job["executable"], streams=job["streams"])


def read(job):
    source = source_of(job)
    source.check()
    cache = caches.setdefault(job["name"], airbyte.new_local_cache(job["name"].replace("-", "_")))
    result = source.read(cache)
    return {"read": result.processed_records, "rows": {name: len(cache[name]) for name in source.get_selected_streams()}}


def write(job):
    place = job["destination"]
    destination = airbyte.get_destination("destination-gcs", config=place["config"], local_executable=place["executable"])
    destination.check()
    return destination.write(source_of(job), cache=False, state_cache=False).processed_records


def validate(job):
    """Every line must fit the protocol's own models, and hold the body that its type names."""
    with open(job["log"], encoding="utf-8", newline="\n") as lines:
        messages = [AirbyteMessage.model_validate_json(line) for line in lines]
    kinds = [message.type.value for message in messages]
    assert all(getattr(message, BODIES.get(kind, kind.lower())) is not None for message, kind in zip(messages, kinds))
    return sorted(set(kinds))


answers = os.fdopen(3, "w")
for line in sys.stdin:
    job = json.loads(line)
    try:
        answer = {"result": {"read": read, "write": write, "validate": validate}[job["do"]](job)}
    except Exception as error:
        answer = {"error": f"{type(error).__name__}: {error}"[:4000]}
    print(json.dumps(answer), file=answers, flush=True)
