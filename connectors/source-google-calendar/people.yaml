# Which fields name a person, for "gapless forget". docs/new-source.md explains the form.
partitions_are_personal: true

streams:
  calendarlist:
    person: [user, id]
    profiles: [{ addresses: user }]
    # A calendar that they own is shared with others, and stays.
    copies: [{ at: dataOwner }]
    mentions: [summary, summaryOverride, description]

  calendars:
    person: id
    copies: [{ at: dataOwner }]
    mentions: [summary, summaryOverride, description]

  events: &event
    person: [calendar_id, creator.email, organizer.email]
    profiles:
      - { at: organizer, addresses: email, names: displayName }
      - { at: creator, addresses: email, names: displayName }
      - { at: attendees, addresses: email, names: displayName }
    copies: [{ at: attendees, person: email }]
    mentions:
      [
        summary,
        description,
        location,
        attendees.comment,
        extendedProperties,
        attachments,
        source,
        outOfOfficeProperties,
        focusTimeProperties,
      ]

  event_occurrences: *event

  acl:
    person: [calendar_id, scope.value]

  settings:
    person: user

  colors: nobody
