# The times by which "keep" ages these records. docs/keep.md explains the keys. Lists stay, and need no entry.
messages:
  time: [date, edit_date]
  is: { message: [chat_id, id] }
file_contents:
  time: date
  part_of: { message: [chat_id, message_id] }
