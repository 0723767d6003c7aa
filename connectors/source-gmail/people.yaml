# Which fields name a person, for "gapless forget". docs/new-source.md explains the form.
partitions_are_personal: true

streams:
  profile:
    person: emailAddress
    profiles: [{ addresses: emailAddress }]

  labels: &label
    person: mailbox
    mentions: name
  labels_details: *label

  messages_details: &mail
    person: [from.address, "payload.headers[name=From].value"]
    is: { message: [mailbox, id], thread: [mailbox, threadId] }
    # The record of a deletion names no sender.
    belongs_to: { message: [mailbox, id] }
    # What lies in their own mailbox needs no digests.
    copies: [{ person: mailbox }]
    profiles: [{ at: from, addresses: address, names: name }]
    mentions: [payload, snippet, subject, text, html]

  messages_headers:
    <<: *mail
    mentions: [payload, snippet, subject]

  messages: &by_id
    person: mailbox
    belongs_to: { message: [mailbox, id] }
  messages_raw: *by_id

  attachments: &by_message
    person: mailbox
    belongs_to: { message: [mailbox, message_id] }
  file_contents: *by_message
  label_changes: *by_message

  drafts:
    person: mailbox
    belongs_to: { message: [mailbox, message.id] }

  # Gmail does not say from which of a thread's mails it took the snippet.
  threads:
    person: mailbox
    copies:
      - { belongs_to: { thread: [mailbox, id] }, clear: snippet }
    mentions: snippet

  threads_details:
    person: mailbox
    copies:
      - at: messages
        person: "payload.headers[name=From].value"
        is: { message: [/mailbox, id], thread: [/mailbox, /id] }
        belongs_to: { message: [/mailbox, id] }
      - person: "messages.payload.headers[name=From].value"
        belongs_to: { thread: [mailbox, id] }
        clear: snippet
    needs: messages
    mentions: [messages.payload, messages.snippet]
