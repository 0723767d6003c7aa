// pnpm generate: rewrites the READMEs' tables and the bake file.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../workspace.ts";
import { generatedFiles } from "./files.ts";

for (const [path, make] of generatedFiles()) writeFileSync(join(ROOT, path), await make());
