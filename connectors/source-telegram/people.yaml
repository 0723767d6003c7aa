# Which fields name a person, for "gapless forget". docs/new-source.md explains the form.
ids_in_text: 'tg://user\?id=(\d+)|(?<![\w@])(@\w+)'

streams:
  me: &user
    person: id
    profiles: [{ id: id, handles: username, names: [first_name, last_name] }]
  contacts: *user

  participants:
    person: user_id
    profiles: [{ id: user_id, handles: username, names: [first_name, last_name] }]
    copies: [{ at: inviter_id }]

  # A private chat has the id of its other side.
  chats:
    person: id
    profiles: [{ id: id, handles: username, names: title }]

  # Others have written in a topic, so it stays without its title.
  topics:
    copies: [{ person: creator_id, clear: [creator_id, title] }]

  messages:
    person: sender_id
    is: &message { message: [chat_id, id] }
    profiles: [{ id: sender_id, handles: sender_username, names: sender_name }]
    copies:
      - { person: forward.from_id, is: *message, clear: [forward, text, markdown, entities, media] }
      # A quote names no author. It names its chat only where that is another.
      - { belongs_to: { message: [reply_to.chat_id, reply_to.message_id] }, clear: reply_to.quote }
      - belongs_to: { message: [chat_id, reply_to.message_id] }
        shared_with: reply_to.chat_id
        clear: reply_to.quote
      # An answer to their story, or to a message in the private chat with them.
      - { person: reply_to.chat_id, clear: reply_to }
      - at: via_bot_id
      # Their contact card, or their story.
      - { at: media, person: [details.user_id, details.peer] }
      - at: media.**.recent_voters
      - at: media.**.winners
      - { at: media.**.completions, person: completed_by }
      - { at: media.**.answers, person: added_by, clear: [added_by, text, media] }
      # Whom a notice is about, such as those who were added.
      - at: action.**.users
      - at: action.**.user_id
      - at: action.**.inviter_id
      - at: action.**.new_creator_id
      - at: action.**.bot_id
      - at: action.**.boost_peer
      - at: action.**.from_id
      - at: action.**.to_id
      - at: action.**.peer
      - at: action.**.peers
      - at: action.**.other_participants
    mentions: [chat_id, text, markdown, entities.user_id, entities.url, reply_to.quote]

  file_contents:
    person: [sender_id, forward_from_id]
    belongs_to: { message: [chat_id, message_id] }
    mentions: chat_id
