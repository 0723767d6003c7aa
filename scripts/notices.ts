import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";

const Manifest = z.object({ name: z.string(), version: z.string(), license: z.unknown().optional() });

/** The licence texts of the packages that these bundled files come from. */
export function noticesOf(inputs: string[]): string {
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const notices = [...folders].map((folder) => {
    const { name, version, license } = Manifest.parse(
      JSON.parse(readFileSync(join(folder, "package.json"), "utf8")),
    );
    const texts = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name))
      .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
    return [`${name} ${version}, licence ${JSON.stringify(license ?? "as below")}`, ...texts].join("\n\n");
  });
  return `${["This program includes the following packages.", ...notices.sort()].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
