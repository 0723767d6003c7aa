"""Prints the rows of the given files, which pyarrow or fastavro reads as one table, as a JSON list."""

import json
import sys

import fastavro
import pyarrow
import pyarrow.csv
import pyarrow.dataset
from plain_values import plain


def avro_rows(paths):
    """Every file is read with the schema of the first. pyarrow has no reader of Avro."""
    schema = None
    for path in paths:
        with open(path, "rb") as file:
            reader = fastavro.reader(file, reader_schema=schema)
            schema = schema or reader.writer_schema
            yield from reader


def rows_of(paths):
    if paths[0].endswith(".avro"):
        return list(avro_rows(paths))
    if paths[0].endswith(".parquet"):
        file_format = "parquet"
    elif ".csv" in paths[0]:
        options = pyarrow.csv.ParseOptions(newlines_in_values=True)
        file_format = pyarrow.dataset.CsvFileFormat(parse_options=options)
    else:
        file_format = "json"
    table = pyarrow.dataset.dataset(paths, format=file_format).to_table()
    return table.to_pylist(maps_as_pydicts="strict")


json.dump(plain(rows_of(sys.argv[1:])), sys.stdout)
