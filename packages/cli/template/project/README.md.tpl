# {{title}}

An Airbyte source that copies the tickets of an account at {{title}}. It is built on Gapless's core, which keeps its
state, batches, pacing and retries.

```sh
npm install
npm run typecheck
npm test            # builds dist/main.js, and runs the conformance suite on it
```

The source needs Node 24. The install brings one along for these scripts, and the image has its own.

This source is tested against its stand-in server only, and has never been run against the live service.

## Make it fit your service

| File | Holds |
|---|---|
| `src/config.ts` | What a user must enter. Fields made with `secret` never reach the output |
| `src/client.ts` | The service's address, its sign-in and its rate limit |
| `src/streams/tickets.ts` | How to fetch one page of one stream |
| `src/source.ts` | The list of streams |
| `people.yaml` | Which fields of each stream name a person, for `gapless forget` |
| `test/stand-in/index.ts` | A small model of the service, for the tests |
| `test/conformance.test.ts` | What the suite may break and change in that model |

The `tickets` stream suits an API that takes `updated_since` and answers oldest first. Gapless's manual goes through it
in `docs/new-source.md`, and has other kinds of paging in `docs/recipes.md`.

## Sync it

To try it without an account, run `npm run stand-in`. It prints a token, and a variable to export in another terminal.

```sh
npm run build
gapless init ./dist/main.js --file {{name}}.yaml --format parquet
gapless sync {{name}}.yaml
gapless status {{name}}.yaml
```

## Run it under Airbyte

```sh
docker build --tag source-{{name}}:0.1.0 .
docker run --rm source-{{name}}:0.1.0 spec
```

Push the image to a registry that your Airbyte can reach, and add it there as a custom Docker connector.

## Gapless's packages

`@gapless/core` and `@gapless/testkit` are not on npm. They are the tarballs in `vendor/`, which belong in version
control, and `.npmrc` keeps npm from looking for those names on a registry. To upgrade, put a later Gapless's two
tarballs in their place, and run:

```sh
npm install ./vendor/gapless-core-*.tgz ./vendor/gapless-testkit-*.tgz
```
