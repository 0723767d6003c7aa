# An hourly sync of two sources, a job that fails when an archive needs someone, and a weekly compaction.
# State lives in the bucket, so the pods need no disk. docs/operations.md explains each command.
#   kubectl create secret generic gapless --from-literal=SLACK_TOKEN=xoxp-... --from-literal=NOTION_TOKEN=ntn_...
apiVersion: v1
kind: ServiceAccount
metadata:
  # Give it roles/storage.objectUser on the bucket, through Workload Identity.
  name: gapless
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: gapless
data:
  slack.yaml: |
    source: slack
    config: { credentials: { api_token: "${SLACK_TOKEN}" } }
    to: gs://my-bucket/slack
    format: parquet
  notion.yaml: |
    source: notion
    config: { credentials: { auth_type: token, token: "${NOTION_TOKEN}" } }
    to: gs://my-bucket/notion
    format: parquet
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: gapless-sync
spec:
  schedule: "0 * * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      # The next hour's sync is the retry.
      backoffLimit: 0
      template:
        spec:
          serviceAccountName: gapless
          restartPolicy: Never
          # For a private image, here and below; docs/images.md says how to make the secret.
          # imagePullSecrets: [{ name: gapless-images }]
          # Time to store what was read, after SIGTERM.
          terminationGracePeriodSeconds: 120
          containers:
            - name: sync
              # The cluster must be able to pull this: see docs/images.md.
              image: localhost/gapless/gapless:0.1.0
              workingDir: /connections
              args: [sync, slack.yaml, notion.yaml, --max-minutes, "35"]
              envFrom:
                - secretRef: { name: gapless }
              # Allow 1Gi for each connection file.
              resources:
                requests: { cpu: 500m, memory: 1Gi }
                limits: { memory: 2Gi }
              securityContext:
                runAsNonRoot: true
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities: { drop: [ALL] }
              volumeMounts:
                - { name: connections, mountPath: /connections, readOnly: true }
                - { name: spool, mountPath: /tmp }
          volumes:
            - { name: connections, configMap: { name: gapless } }
            - { name: spool, emptyDir: {} }
---
# Alert on the failure of this job. It only reads the archives, and needs no source's token.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: gapless-alert
spec:
  schedule: "55 6 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 0
      template:
        spec:
          serviceAccountName: gapless
          restartPolicy: Never
          containers:
            - &reader
              name: status
              image: localhost/gapless/gapless:0.1.0
              workingDir: /connections
              args: [status, slack.yaml, notion.yaml, --check, --max-age, 3h]
              resources:
                requests: { cpu: 100m, memory: 256Mi }
                limits: { memory: 1Gi }
              securityContext:
                runAsNonRoot: true
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities: { drop: [ALL] }
              volumeMounts:
                - { name: connections, mountPath: /connections, readOnly: true }
            - <<: *reader
              name: verify
              args: [verify, slack.yaml, notion.yaml]
          volumes:
            - { name: connections, configMap: { name: gapless } }
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: gapless-compact
spec:
  # Between two syncs, since whichever starts second is refused.
  schedule: "40 3 * * 0"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 4
      template:
        spec:
          serviceAccountName: gapless
          restartPolicy: Never
          containers:
            - name: compact
              image: localhost/gapless/gapless:0.1.0
              workingDir: /connections
              args: [compact, slack.yaml, notion.yaml]
              resources:
                requests: { cpu: 500m, memory: 512Mi }
                limits: { memory: 1Gi }
              securityContext:
                runAsNonRoot: true
                readOnlyRootFilesystem: true
                allowPrivilegeEscalation: false
                capabilities: { drop: [ALL] }
              volumeMounts:
                - { name: connections, mountPath: /connections, readOnly: true }
                - { name: spool, mountPath: /tmp }
          volumes:
            - { name: connections, configMap: { name: gapless } }
            - { name: spool, emptyDir: {} }
