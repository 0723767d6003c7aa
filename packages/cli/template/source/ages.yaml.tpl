# Where each incremental stream's records have their times, for "keep" in a connection file.
tickets:
  time: updated_at
