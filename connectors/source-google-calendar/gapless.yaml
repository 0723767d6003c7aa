# What the gapless command knows of this source, beyond the Airbyte protocol.
login:
  kind: google
  token_field: refresh_token
  # The first must be granted. Only the acl stream needs the second.
  scopes:
    - https://www.googleapis.com/auth/calendar.readonly
    - https://www.googleapis.com/auth/calendar.acls.readonly
