{
  "name": "source-{{name}}",
  "version": "0.1.0",
  "private": true,
  "type": "module",
  "scripts": {
    "build": "tsc --project tsconfig.build.json",
    "typecheck": "tsc",
    "test": "npm run build && vitest run",
    "stand-in": "node test/stand-in/serve.ts"
  },
  "dependencies": {
    "@gapless/core": "file:vendor/gapless-core-{{version}}.tgz",
    "zod": "{{zod}}"
  },
  "devDependencies": {
    "@gapless/testkit": "file:vendor/gapless-testkit-{{version}}.tgz",
    "@types/node": "{{@types/node}}",
    "node": "{{node}}",
    "typescript": "{{typescript}}",
    "vitest": "{{vitest}}"
  },
  "allowScripts": {
    "node": true
  }
}
