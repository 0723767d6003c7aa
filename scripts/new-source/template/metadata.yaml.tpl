metadataSpecVersion: "1.0"
data:
  name: {{title}} (Gapless)
  definitionId: {{uuid}}
  connectorType: source
  connectorSubtype: api
  dockerRepository: ghcr.io/gapless/source-{{name}}
  dockerImageTag: 0.1.0
  license: MIT
  documentationUrl: https://github.com/gapless/gapless/tree/main/connectors/source-{{name}}
  githubIssueLabel: source-{{name}}
  releaseStage: alpha
  supportLevel: community
  tags:
    - language:typescript
  allowedHosts:
    hosts:
      - api.example.com
  suggestedStreams:
    streams:
      - projects
