"""Reads and changes Iceberg tables with pyiceberg and DuckDB. A job names a `folder`, or a `uri` and a `name`."""

import importlib
import json
import pathlib
import sys
import time
import warnings

import duckdb
import pyarrow
from plain_values import plain
from pyiceberg.catalog.rest import RestCatalog
from pyiceberg.table import StaticTable


def connect():
    database = duckdb.connect(config={"autoinstall_known_extensions": False})
    for name in ["avro", "httpfs", "iceberg"]:
        folder = pathlib.Path(importlib.import_module(f"duckdb_extension_{name}").__path__[0])
        database.load_extension(str(next(folder.rglob("*.duckdb_extension"))))
    database.execute("SET TimeZone = 'UTC'")
    return database


def load(job):
    if "folder" in job:
        return StaticTable.from_metadata(job["folder"])
    return RestCatalog("lake", uri=job["uri"]).load_table(job["name"])


def relation(database, job):
    if "folder" in job:
        return f"iceberg_scan('{job['folder']}')"
    database.execute(f"ATTACH '' AS lake (TYPE iceberg, ENDPOINT '{job['uri']}', AUTHORIZATION_TYPE 'none')")
    return f"lake.{job['name']}"


def read(job):
    """Each reader's rows by id, and the ids that it finds under each filter, for which it trusts the bounds."""
    table, database = load(job), connect()
    source = relation(database, job)
    readers = {
        "pyiceberg": lambda where: table.scan(row_filter=where).to_arrow(),
        "duckdb": lambda where: database.sql(f"FROM {source} WHERE {where}").to_arrow_table(),
    }
    return {
        name: {
            "rows": plain(scan("true").sort_by("id").to_pylist(maps_as_pydicts="strict")),
            "found": [sorted(scan(where)["id"].to_pylist()) for where in job.get("filters", [])],
        }
        for name, scan in readers.items()
    }


def snapshots(job):
    """The rows that pyiceberg reads at each of the table's snapshots, oldest first."""
    table = load(job)
    scans = (table.scan(snapshot_id=each.snapshot_id) for each in table.snapshots())
    return [plain(scan.to_arrow().to_pylist(maps_as_pydicts="strict")) for scan in scans]


def query(job):
    database = connect()
    database.execute("SET TimeZone = 'Asia/Tokyo';" + job["sql"])
    return sorted(row[0] for row in database.execute(job["query"]).fetchall())


def create(job):
    """A table with a narrow, required key, as another writer would make it."""
    schema = pyarrow.schema([pyarrow.field("id", pyarrow.int32(), nullable=False), ("version", pyarrow.int64())])
    RestCatalog("lake", uri=job["uri"]).create_table(job["name"], schema)


def append(job):
    table = load(job)
    table.append(pyarrow.Table.from_pylist(job["rows"], schema=table.schema().as_arrow()))


def upsert(job):
    """Gives the seconds that it takes to merge the current rows of the table in the folder `changes`."""
    table = load(job)
    changes = StaticTable.from_metadata(job["changes"]).scan(selected_fields=job["columns"]).to_arrow()
    started = time.perf_counter()
    table.upsert(changes, join_cols=["id"])
    return time.perf_counter() - started


def copy(job):
    """Makes the table from the current rows of the one in the folder `original`."""
    rows = StaticTable.from_metadata(job["original"]).scan(selected_fields=job["columns"]).to_arrow()
    catalog = RestCatalog("lake", uri=job["uri"])
    catalog.create_namespace_if_not_exists(job["name"].split(".")[0])
    catalog.create_table(job["name"], rows.schema).append(rows)


def count(job):
    """The rows, their different ids, and those that meet `where`."""
    database = connect()
    counts = f"count(*), count(DISTINCT id), count(*) FILTER ({job.get('where', 'true')})"
    return database.sql(f"SELECT {counts} FROM {relation(database, job)}").fetchone()


def time_reads(job):
    """Each reader's median seconds for all the columns of all the rows, the reading of metadata included."""
    database = connect()
    readers = {
        "pyiceberg": lambda: load(job).scan().to_arrow(),
        "DuckDB": lambda: database.sql(f"FROM {relation(database, job)}").to_arrow_table(),
    }

    def seconds(scan):
        started = time.perf_counter()
        scan()
        return time.perf_counter() - started

    return {name: sorted(seconds(scan) for _ in range(11))[5] for name, scan in readers.items()}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    offered = [read, snapshots, query, create, append, upsert, copy, count, time_reads]
    functions = {each.__name__: each for each in offered}
    json.dump(functions[sys.argv[1]](json.loads(sys.argv[2])), sys.stdout)
