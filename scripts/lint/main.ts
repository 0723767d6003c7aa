// The one rule of `pnpm lint` that biome has not: core's folders import each other in one direction only.
import { folderCircles } from "./folder-circles.ts";

const CORE = "packages/core/src";

for (const circle of folderCircles(CORE)) {
  console.error(`The folders of ${CORE} import each other in a circle. Move what they share below both.`);
  for (const step of circle) console.error(`  ${step}`);
  process.exitCode = 1;
}
