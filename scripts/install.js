// npm runs this after it has installed Gapless. Under an old Node it adds the one that the programs hand over to.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { withoutNpmSettings } from "./npm-settings.js";

const REQUIRED_MAJOR = 24;

/** Under packages/ it takes the place of nobody's own Node, and npm does not clear it away as a stray. */
function installNode() {
  const modules = resolve("packages/node_modules");
  const env = withoutNpmSettings(process.env);
  const install = (dependencies) => {
    const manifest = { private: true, type: "module", dependencies, allowScripts: { node: true } };
    writeFileSync("packages/package.json", JSON.stringify(manifest));
    execSync("npm install --prefix . --no-package-lock --no-audit --no-fund", {
      cwd: "packages",
      stdio: "inherit",
      env: { ...env, PATH: `${modules}/.bin${delimiter}${env.PATH}` },
    });
  };
  const node = { node: String(REQUIRED_MAJOR) };
  install(node);
  // Under the old Node, npm has left out the binaries of native modules that ask for a newer one.
  install({ ...node, ...JSON.parse(readFileSync("package.json", "utf8")).dependencies });
  rmSync("connectors/node_modules", { force: true });
  symlinkSync("../packages/node_modules", "connectors/node_modules", "junction");
  execSync("node packages/cli/dist/main.js --version", { stdio: "inherit" });
}

const isCheckout = existsSync("pnpm-workspace.yaml");
try {
  if (!isCheckout && Number.parseInt(process.versions.node, 10) < REQUIRED_MAJOR) installNode();
} catch (error) {
  console.error(
    `Gapless needs Node ${REQUIRED_MAJOR} or later. This is ${process.version}, and the npm package "node" could not be added in its place (${error.message}). Get a newer one from https://nodejs.org, and install again.`,
  );
  process.exitCode = 1;
}
