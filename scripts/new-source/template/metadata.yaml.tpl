metadataSpecVersion: "1.0"
data:
  name: {{title}} (Gapless)
  definitionId: {{uuid}}
  connectorType: source
  connectorSubtype: api
  dockerRepository: localhost/gapless/source-{{name}}
  dockerImageTag: 0.1.0
  license: MIT
  documentationUrl: {{documentation}}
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
      - tickets
