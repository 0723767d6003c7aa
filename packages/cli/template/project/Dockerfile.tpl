FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm install --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
# Airbyte asks for a user "airbyte" with uid 1000, which this image gives to "node".
RUN userdel node \
    && groupadd --gid 1000 airbyte \
    && useradd --no-log-init --uid 1000 --gid 1000 --create-home --home-dir /airbyte airbyte
COPY --from=build /source/package.json /opt/source/
COPY --from=build /source/node_modules /opt/source/node_modules
COPY --from=build /source/dist /opt/source/dist
USER 1000:1000
WORKDIR /airbyte
# Airbyte ignores ENTRYPOINT and runs this variable through a shell, so the two must be equal.
ENV AIRBYTE_ENTRYPOINT="/usr/local/bin/node /opt/source/dist/main.js"
ENTRYPOINT ["/usr/local/bin/node", "/opt/source/dist/main.js"]
