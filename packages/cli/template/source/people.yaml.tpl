# Which fields name a person, for "gapless forget". Every stream appears, and one that names no one says `nobody`.
streams:
  tickets:
    # Add the field that holds the id or the address of a ticket's author, as in `person: requester.email`.
    # Until then, only a ticket with someone's address in its subject is found.
    mentions: subject
