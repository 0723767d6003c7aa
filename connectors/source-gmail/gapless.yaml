# What the gapless command knows of this source, beyond the Airbyte protocol.
login:
  kind: google
  token_field: client_refresh_token
  scopes:
    - https://www.googleapis.com/auth/gmail.readonly
# Views apply these to the labels that a mail had when it was fetched.
list_changes:
  stream: label_changes
  position: history_id
  added: labels_added
  removed: labels_removed
  applies_to:
    - stream: messages_details
      match: { mailbox: mailbox, id: message_id }
      field: labelIds
      position: historyId
    - stream: messages_headers
      match: { mailbox: mailbox, id: message_id }
      field: labelIds
      position: historyId
    - stream: threads_details
      match: { mailbox: mailbox, id: thread_id }
      within: { field: messages, match: { id: message_id } }
      field: labelIds
      position: historyId
