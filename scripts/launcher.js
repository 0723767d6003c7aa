#!/usr/bin/env node
// The start of every executable. It is plain JavaScript that an old Node can still parse.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";

const REQUIRED_MAJOR = 24;

/** A checkout installs its own Node from npm, so its executables work under an older one. */
function checkoutNode() {
  try {
    const binary = createRequire(import.meta.url).resolve("node/bin/node");
    return binary === process.execPath ? undefined : binary;
  } catch {
    return undefined;
  }
}

function handOver(binary) {
  const child = spawn(binary, process.argv.slice(1), { stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code === null ? 1 : code));
}

if (Number.parseInt(process.versions.node, 10) >= REQUIRED_MAJOR) {
  import("./program.js");
} else if (checkoutNode()) {
  handOver(checkoutNode());
} else {
  process.stderr.write(
    `Gapless needs Node ${REQUIRED_MAJOR} or later, and this is ${process.version}. Get it from https://nodejs.org.\n`,
  );
  process.exitCode = 1;
}
