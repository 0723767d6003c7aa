#!/usr/bin/env node
// The start of every executable. It is plain JavaScript that an old Node can still parse.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { Socket } from "node:net";

const REQUIRED_MAJOR = 24;
const HANDED_OVER = "GAPLESS_HANDED_OVER";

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
  const child = spawn(binary, process.argv.slice(1), {
    stdio: ["inherit", "inherit", "inherit", "pipe"],
    env: Object.assign({}, process.env, { [HANDED_OVER]: "1" }),
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code === null ? 1 : code));
}

/** SIGKILL cannot be passed on, but it closes the pipe from the process that handed over. */
function endWithLauncher() {
  delete process.env[HANDED_OVER];
  const pipe = new Socket({ fd: 3, readable: true, writable: false });
  for (const event of ["end", "error"]) pipe.on(event, () => process.kill(process.pid, "SIGKILL"));
  pipe.resume().unref();
}

if (process.env[HANDED_OVER]) endWithLauncher();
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
