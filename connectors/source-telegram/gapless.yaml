# What the gapless command knows of this source, beyond the Airbyte protocol.
login:
  kind: telegram
