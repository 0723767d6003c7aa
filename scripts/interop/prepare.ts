// Installs the interop checks' tools ahead of them, so that CI can wait for downloads while it runs the tests.
import { TOOLS } from "./pinned-tools.ts";

for (const [name, install] of Object.entries(TOOLS)) {
  // The check that needs it tries again, and fails with the cause.
  await install().catch(() => console.error(`${name} could not be installed ahead of its check.`));
}
