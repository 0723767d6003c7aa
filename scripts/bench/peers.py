"""The other sides of the destination's benchmark, and the reader that checks every side's output."""

import pathlib
import sys

DATA = """STRUCT(id BIGINT, channel_id VARCHAR, sent_at TIMESTAMPTZ, text VARCHAR, edited_at TIMESTAMPTZ,
  pinned BOOLEAN, score DOUBLE, author STRUCT(id VARCHAR, name VARCHAR, is_bot BOOLEAN),
  reactions STRUCT(name VARCHAR, count BIGINT)[])"""


def connect(threads: int):
    import duckdb

    return duckdb.connect(config={"threads": threads, "autoinstall_known_extensions": False})


def duckdb_parquet(source: str, folder: str) -> None:
    columns = {"record": f"STRUCT(emitted_at BIGINT, data {DATA})"}
    rows = connect(1).read_json(source, format="newline_delimited", columns=columns)
    rows = rows.filter("record IS NOT NULL").select("uuid() AS ab_id, record.emitted_at, unnest(record.data)")
    rows.write_parquet(f"{folder}/chat.parquet", compression="snappy")


def dlt_load(file_format: str, source: str, folder: str) -> None:
    """Both cores, files small enough to share out, batches, and nested values left as JSON."""
    import os

    os.environ.update(
        RUNTIME__DLTHUB_TELEMETRY="false",
        NORMALIZE__WORKERS="2",
        DATA_WRITER__FILE_MAX_ITEMS="50000",
        DATA_WRITER__BUFFER_MAX_ITEMS="10000",
    )
    import dlt
    import orjson

    @dlt.resource(name="chat", max_table_nesting=0)
    def chat():
        with open(source, "rb") as lines:
            while batch := lines.readlines(2**22):
                yield [message["record"]["data"] for message in map(orjson.loads, batch) if "record" in message]

    destination = dlt.destinations.filesystem(folder)
    pipeline = dlt.pipeline("bench", pipelines_dir="pipelines", destination=destination, dataset_name="data")
    pipeline.run(chat(), loader_file_format=file_format)


def count(folder: str) -> None:
    """Prints the number of different ids in the folder's chat files."""
    import duckdb_extension_avro

    files = [str(path) for path in pathlib.Path(folder).rglob("*.*") if {"chat", "chat.parquet"} & set(path.parts)]
    database = connect(2)
    database.load_extension(str(next(pathlib.Path(duckdb_extension_avro.__path__[0]).rglob("*.duckdb_extension"))))
    if ".jsonl" in files[0]:
        ids = "SELECT coalesce(json ->> '$._airbyte_data.id', json ->> 'id') AS id FROM read_ndjson_objects(?)"
    else:
        ids = f"SELECT id FROM read_{files[0].rsplit('.', 1)[1]}(?)"
    print(database.execute(f"SELECT count(DISTINCT id) FROM ({ids})", [files]).fetchone()[0])


if __name__ == "__main__":
    {"duckdb": duckdb_parquet, "dlt": dlt_load, "count": count}[sys.argv[1]](*sys.argv[2:])
