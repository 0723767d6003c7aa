# Pipes Slack into destination-gcs, against a Cloud Storage emulator on port 4443:
#   SLACK_TOKEN=xoxp-... docker compose -f docker/compose.yaml up --build
name: gapless
services:
  storage:
    image: fsouza/fake-gcs-server:1.52.2
    entrypoint: [sh, -c]
    command:
      - mkdir -p /data/archive && exec fake-gcs-server -data /data -scheme http -external-url http://storage:4443
    ports: ["127.0.0.1:4443:4443"]

  source:
    build: { context: .., dockerfile: docker/Dockerfile, args: { CONNECTOR: source-slack } }
    entrypoint: [sh, -c]
    # Whichever side starts first makes the named pipe.
    command:
      - >-
        mkfifo pipe 2>/dev/null;
        exec $$AIRBYTE_ENTRYPOINT read --config /source.json --catalog /catalog.json > pipe
    volumes: ["pipe:/airbyte"]
    configs: [source.json, catalog.json]

  destination:
    build: { context: .., dockerfile: docker/Dockerfile, args: { CONNECTOR: destination-gcs } }
    entrypoint: [sh, -c]
    command:
      - >-
        mkfifo pipe 2>/dev/null;
        exec $$AIRBYTE_ENTRYPOINT write --config /destination.json --catalog /catalog.json < pipe
    environment: { STORAGE_EMULATOR_HOST: "http://storage:4443" }
    depends_on: [storage]
    volumes: ["pipe:/airbyte"]
    configs: [destination.json, catalog.json]

volumes:
  pipe: {}

configs:
  source.json:
    content: |
      { "credentials": { "api_token": "${SLACK_TOKEN:?Set SLACK_TOKEN}" }, "max_records_per_sync": 1000 }
  destination.json:
    content: |
      { "gcs_bucket_name": "archive", "gcs_bucket_path": "slack",
        "credential": { "credential_type": "APPLICATION_DEFAULT" } }
  catalog.json:
    content: |
      { "streams": [{ "stream": { "name": "channel_messages" },
        "sync_mode": "incremental", "destination_sync_mode": "append" }] }
