# What the gapless command knows of this source, beyond the Airbyte protocol.
login:
  kind: google
  token_field: client_refresh_token
  scopes:
    - https://www.googleapis.com/auth/gmail.readonly
