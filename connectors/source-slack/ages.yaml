# The times by which "keep" ages these records. docs/keep.md explains the keys. Lists stay, and need no entry.
channel_messages:
  seconds: [ts, edited.ts]
threads:
  seconds: [ts, edited.ts]
  threads: { partition: channel_id, id: thread_ts }
files:
  seconds: [created, updated, edit_timestamp]
  is: { file: id }
file_contents:
  seconds: [created, edit_timestamp]
  part_of: { file: id }
# It is a list of people in all but the way that it is read.
authors:
  stays: always
