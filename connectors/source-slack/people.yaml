# Which fields name a person, for "gapless forget". docs/new-source.md explains the form.
ids_in_text: '<@(\w+)'
# Slack names a group after its members: "mpdm-one--two--three-1".
handles_in_names: &members '(?<=mpdm-(?:[\w.-]*--)?)(?!-)([\w.-]+?)(?=--|-\d+(?![\w-]))'

streams:
  users: &person
    person: [id, enterprise_user.id]
    profiles:
      - id: [id, enterprise_user.id]
        addresses: profile.email
        handles: name
        names: [profile.real_name, real_name, profile.display_name]
    copies:
      - at: profile.guest_invited_by
      # A custom field, such as "Manager".
      - { at: profile.fields.*, person: value }

  authors:
    <<: *person
    # A bot's record names the user that it posts as.
    person: [id, enterprise_user.id, user_id]

  user_groups:
    copies: [{ at: users }, { at: created_by }, { at: updated_by }, { at: deleted_by }]

  channels:
    # The other side of a direct message.
    person: user
    copies:
      - at: creator
      - { at: topic, person: creator }
      - { at: purpose, person: creator }
      - { at: latest, person: [user, root.user, parent_user_id, reply_users, reactions.users] }
      - { at: channel_email_addresses, person: user_id, clear: user_id }
      - at: properties.*.user
      - { person: name, handles_in: *members, clear: [name, name_normalized, previous_names, purpose] }
    mentions: [topic.value, purpose.value]

  channel_members:
    person: member_id

  channel_messages: &message
    person: [user, bot_id, comment.user]
    copies:
      # The parent of a reply that was also sent to the channel.
      - { at: root, person: [user, bot_id] }
      # A shared or pinned message.
      - { at: "**.attachments", person: [author_id, message_blocks.message.user] }
      - { at: item, person: [user, message.user, comment.user] }
      - { at: "**.files", person: [user, from.address] }
      - { at: file, person: [user, from.address] }
      - { at: "**.initial_comment", person: user }
      - { at: "**.replies", person: user }
      - { at: "**.edited", person: user }
      - at: "**.reactions.users"
      - at: "**.reply_users"
      - at: "**.parent_user_id"
      - at: "**.pinned_by"
      - at: "**.editors"
      - at: "**.last_editor"
      - { at: "**.dm_mpdm_users_with_file_access", person: user_id }
      - at: inviter
      - at: members
      # A huddle lists people in several of its fields, and keys others by them.
      - at: room.*
      - { at: room.*.*, by_key: true }
    mentions:
      [text, blocks, attachments, root.text, root.blocks, files.to, files.cc, metadata, topic, purpose]

  threads: *message

  files:
    person: [user, from.address]
    is: { file: id }
    # A canvas in which others wrote stays.
    shared_with: editors
    copies:
      - { person: user, clear: [user, username] }
      - { at: initial_comment, person: user }
      - { at: shares.*.*, person: share_user_id, clear: share_user_id }
      - at: shares.*.*.reply_users
      - at: reactions.users
      - at: editors
      - at: editor
      - at: last_editor
      - at: canvas_creator_id
      - { at: dm_mpdm_users_with_file_access, person: user_id }
    mentions: [to, cc, title, preview, plain_text, initial_comment.comment]

  file_contents:
    person: user
    shared_with: editors
    copies: [{ at: user }, { at: editors }]
    # A mail that was sent into Slack, whose sender only `files` names.
    belongs_to: { file: id }
