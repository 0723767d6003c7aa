// npm runs this when it installs Gapless from a git URL, and it must then build. It may run on an old Node.
import { execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { withoutNpmSettings } from "./npm-settings.js";

const isUnderNpm = (process.env.npm_config_user_agent ?? "").startsWith("npm/");
const isPnpmCheckout = existsSync("node_modules/.pnpm");

const { npm_config_global, npm_config_install_links, _PACOTE_NO_PREPARE_: gitUrl } = process.env;

if (gitUrl && npm_config_global === "true" && npm_config_install_links !== "true") {
  console.error(
    "npm would link the gapless command to a clone that it then deletes. Add --install-links to the same command.",
  );
  process.exit(1);
}

if (isUnderNpm && !isPnpmCheckout && !process.env.GAPLESS_PREPARING) {
  const env = withoutNpmSettings(process.env);
  rmSync("node_modules", { recursive: true, force: true });
  execSync("npx -y pnpm build", { stdio: "inherit", env: { ...env, GAPLESS_PREPARING: "1" } });
}
