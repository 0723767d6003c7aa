# The times by which "keep" ages these records. docs/keep.md explains the keys. Lists stay, and need no entry.
messages_details: &mail
  milliseconds: internalDate
  is: { mail: id }
messages_headers: *mail
threads_details:
  entries: { at: messages, <<: *mail }
file_contents:
  time: received_at
  is: { mail: message_id }
# These three hold no date.
messages:
  part_of: { mail: id }
messages_raw:
  part_of: { mail: id }
attachments:
  part_of: { mail: message_id }
label_changes:
  time: observed_at
