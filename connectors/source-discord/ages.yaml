# The times by which "keep" ages these records. docs/keep.md explains the keys. Lists stay, and need no entry.
messages:
  time: [timestamp, edited_timestamp]
  is: { message: id }
file_contents:
  time: timestamp
  part_of: { message: message_id }
audit_log:
  time: created_at
