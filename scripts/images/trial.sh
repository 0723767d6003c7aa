#!/usr/bin/env bash
# Builds the Dockerfile and runs its images on a machine with no Docker engine and no registry.
# Run it as root on Debian, with buildah, mmdebstrap, qemu-user and libstdc++6-arm64-cross:
#   npx -y pnpm exec bash scripts/images/trial.sh
set -euo pipefail
cd "$(dirname "$0")/../.."
work=${WORK:-/var/tmp/gapless-images}
export STORAGE_DRIVER=vfs BUILDAH_ISOLATION=chroot
mkdir -p "$work"
build() { buildah --root "$work/storage" "$@"; }

node_for() {
  [ -d "$work/node-$1" ] && return
  mkdir "$work/node-$1"
  tar -xzf "$work/$(npm pack --silent --pack-destination "$work" "node-linux-$1@$(node -p process.versions.node)")" -C "$work/node-$1" --strip-components 1
}
node_for x64
node_for arm64

echo "== A base like Node's official one, with this machine's npm settings"
if ! build inspect base > /dev/null 2>&1; then
  mmdebstrap --quiet --variant=essential --include=passwd,libstdc++6,ca-certificates bookworm "$work/base"
  install "$work/node-x64/bin/node" "$work/base/usr/local/bin/node"
  mkdir -p "$work/base/usr/local/lib/node_modules/npm"
  tar -xzf "$work/$(npm pack --silent --pack-destination "$work" npm@11)" -C "$work/base/usr/local/lib/node_modules/npm" --strip-components 1
  for program in npm npx; do ln -s "../lib/node_modules/npm/bin/$program-cli.js" "$work/base/usr/local/bin/$program"; done
  echo "registry=$(npm config get registry)" > "$work/base/root/.npmrc"
  cp /etc/ssl/certs/ca-certificates.crt "$work/base/etc/ssl/certs/"
  chroot "$work/base" useradd --uid 1000 node
  container=$(build from scratch)
  build add --quiet "$container" "$work/base" / > /dev/null
  build config --env PATH=/usr/local/bin:/usr/sbin:/usr/bin --env NODE_EXTRA_CA_CERTS=/etc/ssl/certs/ca-certificates.crt "$container"
  build commit --quiet --rm "$container" base > /dev/null
fi

# As Airbyte runs a connector: the image's own user, another working directory, and through a shell.
in_image() {
  local container=$1
  shift
  build run --workingdir /tmp --volume "$work/files:/files" --env GAPLESS_API_URL="${api:-}" "$container" -- \
    sh -c "\$AIRBYTE_ENTRYPOINT $*"
}

rm -rf "$work/files"
install -d -m 777 "$work/files"
for name in $(node -p 'require("./docker/docker-bake.json").group.default.targets.join(" ")'); do
  echo "== $name"
  build build --quiet --layers --pull-never --file docker/Dockerfile --tag "$name" \
    --build-arg BASE_IMAGE=localhost/base --build-arg CONNECTOR="$name" . > "$work/build.log" 2>&1 || { tail -30 "$work/build.log"; exit 1; }
  build rm "$name" > /dev/null 2>&1 || true
  build from --quiet --pull-never --name "$name" "$name" > /dev/null
  # The check that CI runs before it publishes.
  self_check=$(node scripts/images/trial-checks.ts self-check "$name")
  build run "$name" -- sh -c "$self_check"
  [ "$(build run "$name" -- stat -c %u /airbyte /staging/files | uniq)" = 1000 ]
  if [ "$name" = gapless ]; then
    in_image gapless demo /airbyte/demo | grep -c '6 of 6 complete'
  else
    label=$(build inspect --format '{{index .OCIv1.Config.Labels "io.airbyte.name"}}' "$name")
    grep -Fx "  dockerRepository: $label" "connectors/$name/metadata.yaml"
  fi
done

echo "== source-slack | destination-local"
coproc slack { exec node scripts/images/trial-checks.ts serve "$work/files"; }
stand_in=$!
trap 'kill "$stand_in"' EXIT
read -r api <&"${slack[0]}"
in_image source-slack read --config /files/source.json --catalog /files/catalog.json |
  in_image destination-local write --config /files/destination.json --catalog /files/catalog.json | grep -c '"STATE"'
[ "$(zcat "$work"/files/archive/channel_messages/* | wc -l)" = 3000 ]

echo "== source-slack | destination-gcs-data-lake"
echo '{"warehouse_location":"/files/lake","namespace":"slack","catalog_type":{"catalog_type":"FILESYSTEM"}}' > "$work/files/lake.json"
in_image source-slack read --config /files/source.json --catalog /files/catalog.json |
  in_image destination-gcs-data-lake write --config /files/lake.json --catalog /files/catalog.json | grep -c '"STATE"'
grep -q '"total-records":"3000"' "$work"/files/lake/slack/channel_messages/metadata/v*.metadata.json

echo "== A staged file, through the image's own /staging/files"
head -c 3000000 /dev/urandom > "$work/files/plan.pdf"
build run --volume "$work/files:/files" destination-local -- cp /files/plan.pdf /staging/files/3f9c
reference='{"staging_file_url":"/staging/files/3f9c","source_file_relative_path":"2026/plan.pdf","file_size_bytes":3000000}'
printf '{"type":"RECORD","record":{"stream":"channel_messages","emitted_at":1,"data":{"ts":"1"},"file_reference":%s}}\n' "$reference" |
  in_image destination-local write --config /files/destination.json --catalog /files/catalog.json > /dev/null
cmp "$work/files/plan.pdf" "$work/files/archive/channel_messages/_files/2026/plan.pdf"
build run destination-local -- test ! -e /staging/files/3f9c

echo "== destination-gcs's arm64 files, under qemu"
build build --quiet --layers --pull-never --file docker/Dockerfile --target stage --tag arm64-stage \
  --build-arg BASE_IMAGE=localhost/base --build-arg CONNECTOR=destination-gcs --build-arg TARGETARCH=arm64 . > "$work/build.log" 2>&1
staged=$(build mount "$(build from --quiet --pull-never arm64-stage)")/staged
find "$staged" -name '*.node' -printf '%f\n'
node scripts/images/trial-checks.ts codecs qemu-aarch64 -L /usr/aarch64-linux-gnu "$work/node-arm64/bin/node" "$staged/main.js"
build umount --all > /dev/null
echo "== All passed. Remove $work to free the disk."
