# {{title}}

Copies the tickets of an account at {{title}}.

## Set up

<FieldAnchor field="api_token">

Create an API token with read access, and enter it as **API token**.

</FieldAnchor>

<HideInUI>

```json
{ "api_token": "…" }
```

## Limits

This connector is tested against its stand-in server only, and has never been run against the live service.

</HideInUI>
