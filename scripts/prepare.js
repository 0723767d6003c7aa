// npm runs this when it installs Gapless from a git URL, and it must then build. It may run on an old Node.
import { execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";

const isUnderNpm = (process.env.npm_config_user_agent ?? "").startsWith("npm/");
const isPnpmCheckout = existsSync("node_modules/.pnpm");

if (isUnderNpm && !isPnpmCheckout && !process.env.GAPLESS_PREPARING) {
  // npm's own settings, such as a global prefix, must not reach the inner install.
  const isInherited = (name) => /^npm_/i.test(name) && !/registry|proxy|cafile|userconfig|cache/i.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited(name)));
  rmSync("node_modules", { recursive: true, force: true });
  execSync("npx -y pnpm build", { stdio: "inherit", env: { ...env, GAPLESS_PREPARING: "1" } });
}
