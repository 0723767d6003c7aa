{
  "name": "@gapless/source-{{name}}",
  "version": "0.1.0",
  "private": true,
  "license": "MIT",
  "type": "module",
  "scripts": {
    "build": "node ../../scripts/bundle.ts"
  },
  "dependencies": {
    "@gapless/core": "workspace:*",
    "zod": "{{zod}}"
  },
  "devDependencies": {
    "@gapless/testkit": "workspace:*"
  }
}
