name: CI

on:
  pull_request:
  push:
    branches: [main]

permissions: {}

# Runs on main wait for each other, so that two cannot push the same version.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    name: Lint, types and tests
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@08c6903cd8c0fde910a37f88322edcfb5dd907a8 # v5.0.0
        with:
          persist-credentials: false
          fetch-depth: 0 # an interop check builds the release's sources
      - run: .ci/run

  images:
    name: Build and run the affected images
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@08c6903cd8c0fde910a37f88322edcfb5dd907a8 # v5.0.0
        with:
          persist-credentials: false
          fetch-depth: 0
      - run: docker buildx create --use
      - run: npx -y pnpm images check "$BASE"
        env:
          BASE: ${{ github.event.pull_request.base.sha }}

  publish:
    name: Publish new versions
    if: github.event_name == 'push'
    needs: check
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    permissions:
      contents: read
      packages: write # to push the images
    steps:
      - uses: actions/checkout@08c6903cd8c0fde910a37f88322edcfb5dd907a8 # v5.0.0
        with:
          persist-credentials: false
      # Packages' install scripts run before the token is in the environment.
      - run: npx -y pnpm install --frozen-lockfile
      - run: docker buildx create --use
      - run: npx -y pnpm images publish
        env:
          REGISTRY: ghcr.io/${{ github.repository_owner }}
          REGISTRY_USERNAME: ${{ github.actor }}
          REGISTRY_PASSWORD: ${{ secrets.GITHUB_TOKEN }}
          SOURCE_URL: ${{ github.server_url }}/${{ github.repository }}
          REVISION: ${{ github.sha }}
