# Which fields name a person, for "gapless forget". docs/new-source.md explains the form.
ids_in_text: "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"

streams:
  users:
    person: id
    profiles: [{ id: id, addresses: person.email, names: name }]
    copies: [{ at: bot.owner.info, person: id }]

  # A page holds others' blocks and comments, so its record stays.
  pages:
    profiles: [{ at: properties.value.people, id: id, addresses: person.email, names: name }]
    copies:
      - person: created_by.id
        is: { title: id }
        clear: [properties.value.title, url, public_url]
      - person: created_by.id
        shared_with: last_edited_by.id
        is: { properties: [id, last_edited_time] }
        clear: [properties, icon, cover]
      - &creator { at: "**.created_by", person: id }
      - &editor { at: "**.last_edited_by", person: id }
      - { at: "**.people", person: id }
      - { at: "**.verified_by", person: id }
      # A mention stays, without the profile that Notion adds to it.
      - &profile { at: "**.mention.*", person: id, clear: [name, avatar_url, person] }
    mentions: properties

  databases: &container
    copies: [*creator, *editor, *profile]
    mentions: [title, description]
  data_sources: *container

  blocks:
    person: created_by.id
    # Notion does not say who wrote which words of a block.
    shared_with: last_edited_by.id
    is: { block: id, text: page_id }
    # Others' blocks may lie under it, and readers go by the mark on a page's first block.
    outline:
      if: [has_children, _gapless_replaces_page_id]
      keeps:
        [
          object,
          id,
          type,
          page_id,
          parent,
          created_time,
          last_edited_time,
          has_children,
          _gapless_replaces_page_id,
        ]
    copies: [*creator, *editor, *profile, { at: "**.calendar_event.attendees" }]
    mentions: [plain_text, "**.mention"]

  comments:
    person: created_by.id
    is: { comment: id }
    copies: [*editor, *profile]
    mentions: rich_text

  # Markdown names no authors. What the others wrote is in `blocks` too.
  page_content:
    copies:
      - { belongs_to: { text: id }, clear: markdown }
      - { belongs_to: { title: id }, clear: [title, url] }
    mentions: [title, markdown]

  file_contents:
    belongs_to: { block: block_id, comment: comment_id }
    copies:
      # An icon, a cover or a property's file.
      - belongs_to: { properties: [page_id, last_edited_time] }
        shared_with: [block_id, comment_id]
