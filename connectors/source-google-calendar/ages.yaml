# The times by which "keep" ages these records. docs/keep.md explains the keys. Lists stay, and need no entry.
events:
  time: [created, updated, end.dateTime, end.date, originalStartTime.dateTime, originalStartTime.date]
  series:
    rules: recurrence
    start: [start.dateTime, start.date]
    end: [end.dateTime, end.date]
  is: { series: [calendar_id, id] }
  part_of: { series: [calendar_id, recurringEventId] }
# An occurrence has its series' "updated", so one edit would make ten years of them young.
event_occurrences:
  time: [end.dateTime, end.date]
