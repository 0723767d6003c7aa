# The times by which "keep" ages these records. docs/keep.md explains the keys. Lists stay, and need no entry.
pages: &page
  time: [created_time, last_edited_time]
  stays: current
  is: { page: id }
page_content: *page
data_sources:
  time: [created_time, last_edited_time]
  stays: current
blocks:
  time: [created_time, last_edited_time]
  stays: current
  part_of: { page: page_id }
file_contents:
  time: last_edited_time
  stays: current
  part_of: { page: page_id, comment: comment_id }
comments:
  time: [created_time, last_edited_time]
  is: { comment: id }
