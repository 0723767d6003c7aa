version: 2
updates:
  - package-ecosystem: npm
    directory: /
    schedule: { interval: weekly }
    cooldown: { default-days: 7 }
    groups:
      compatible: { update-types: [minor, patch] }
    ignore:
      # An older release of teleproto has a higher number.
      - { dependency-name: teleproto, versions: [">= 200"] }
  - package-ecosystem: github-actions
    directory: /
    schedule: { interval: weekly }
    cooldown: { default-days: 7 }
  - package-ecosystem: docker-compose
    directory: /docker
    schedule: { interval: weekly }
    cooldown: { default-days: 7 }
