# Which fields name a person, for "gapless forget". docs/new-source.md explains the form.
ids_in_text: '<@!?(\d+)>'
# A thread has the id of the message that it was started from, and often its first words as title.
partitions_named_by: [thread, message]

streams:
  current_user:
    person: id
    profiles: [{ id: id, addresses: email, names: [global_name, username] }]

  current_user_guilds: nobody

  guilds:
    copies:
      - at: owner_id
      - { at: "*.user", person: id }

  channels:
    copies: [{ at: permission_overwrites, person: id }]
    mentions: topic

  # Others have written in a thread, so it stays without its title.
  threads:
    copies:
      - { person: owner_id, is: { thread: id }, clear: [name, owner_id] }
      - { belongs_to: { message: id }, clear: name }
      - { at: member, person: user_id }

  messages:
    person: author.id
    is: { message: id }
    # The record of a deletion names no author.
    belongs_to: { message: id }
    profiles: [{ at: author, id: id, names: [global_name, username] }]
    copies:
      - { at: referenced_message, person: author.id, is: { message: id }, belongs_to: { message: id } }
      # A forward names no author either.
      - { belongs_to: { message: message_reference.message_id }, clear: message_snapshots }
      - at: referenced_message
        belongs_to: { message: message_reference.message_id }
        clear: message_snapshots
      - { at: "**.thread", person: owner_id, is: { thread: id }, clear: [name, owner_id] }
      - { at: "**.thread", belongs_to: { message: id }, clear: name }
      - { at: "**.thread.member", person: user_id }
      - { at: "**.mentions", person: id }
      - { at: "**.clip_participants", person: id }
      # Who used a command or added a sticker, and whom a command was used on.
      - { at: "**.user", person: id }
      - { at: "**.target_user", person: id }
      - { at: "**.application.bot", person: id }
      - { at: "**.interaction", person: user.id, clear: member }
      - at: "**.authorizing_integration_owners.*"
      - at: "**.call.participants"
      - { at: "**.resolved.*.*", by_key: true }
      - { at: "**.resolved.channels.*", person: [owner_id, recipients.id] }
      - { at: "**.resolved.messages.*", person: author.id }
    mentions: [content, embeds, components, poll, message_snapshots, referenced_message.content]

  file_contents:
    person: author_id
    belongs_to: { message: message_id }
    copies: [{ belongs_to: { message: forwarded_message_id } }]

  members:
    person: user_id
    profiles: [{ id: user_id, names: [nick, user.global_name, user.username] }]

  roles:
    copies: [{ at: tags.bot_id }]

  emojis:
    copies: [{ at: user, person: id }]

  scheduled_events:
    person: [creator_id, creator.id]
    copies: [{ at: user_rsvp, person: user_id }]
    mentions: description

  # What they did, and what was done to them.
  audit_log:
    person: [user_id, target_id, options.id]
    copies:
      - { belongs_to: { thread: target_id }, clear: "changes[key=name]" }
      - { at: changes, person: [old_value, new_value, old_value.id, new_value.id] }
    mentions: reason
