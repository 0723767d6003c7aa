"""Prints the rows of the given files, read with pyarrow or fastavro, as one JSON list for each file."""

import json
import sys

import fastavro
import pyarrow
import pyarrow.csv
import pyarrow.json
import pyarrow.parquet


def rows_of(path):
    if path.endswith(".avro"):
        with open(path, "rb") as file:
            return list(fastavro.reader(file))
    if path.endswith(".parquet"):
        return pyarrow.parquet.read_table(path).to_pylist(maps_as_pydicts="strict")
    if ".csv" in path:
        options = pyarrow.csv.ParseOptions(newlines_in_values=True)
        return pyarrow.csv.read_csv(path, parse_options=options).to_pylist()
    return pyarrow.json.read_json(path).to_pylist()


def plain(value):
    """Integers become text, which JavaScript cannot round."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if value is None or isinstance(value, (bool, float, str)):
        return value
    return value.isoformat() if hasattr(value, "isoformat") else str(value)


json.dump([plain(rows_of(path)) for path in sys.argv[1:]], sys.stdout)
