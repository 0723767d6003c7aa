metadataSpecVersion: "1.0"
data:
  name: GCS Data Lake (Gapless)
  definitionId: e82b57fe-12fa-4b13-82da-66b24788e3db
  connectorType: destination
  connectorSubtype: file
  dockerRepository: localhost/gapless/destination-gcs-data-lake
  dockerImageTag: 0.1.0
  license: MIT
  documentationUrl: https://gapless.invalid/tree/main/connectors/destination-gcs-data-lake
  githubIssueLabel: destination-gcs-data-lake
  releaseStage: alpha
  supportLevel: community
  supportsRefreshes: true
  supportsFileTransfer: true
  tags:
    - language:typescript
  allowedHosts:
    hosts:
      - "*.googleapis.com"
      - ${catalog_type.server_uri}
