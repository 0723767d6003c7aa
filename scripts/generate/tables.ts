// A connector's config and stream tables, from what it says itself.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { branchesOf, isObject, type JsonObject, propertiesOf } from "../../packages/core/src/index.ts";
import { type CatalogStream, runConnector } from "../../packages/testkit/src/index.ts";
import { ROOT } from "../workspace.ts";

const START = "<!-- The rest is written by `pnpm generate`. -->";

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replace(/\|/g, "\\|").replace(/</g, "&lt;")).join(" | ")} |`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}

const code = (value: unknown): string => `\`${typeof value === "string" ? value : JSON.stringify(value)}\``;

function fieldRows(schema: JsonObject, prefix: string): string[][] {
  const required: unknown[] = Array.isArray(schema.required) ? schema.required : [];
  return propertiesOf(schema).flatMap(([name, field]) => {
    const path = prefix + name;
    if ("const" in field)
      return [[`**${code(`${path}: ${field.const}`)}**`, "", "", String(schema.title ?? "")]];
    const items = isObject(field.items) ? `list of ${field.items.type}s` : undefined;
    const choices = Array.isArray(field.enum) ? field.enum.map(code).join(", ") : undefined;
    const type = field.airbyte_secret ? "secret" : (choices ?? items ?? String(field.type));
    const fallback = required.includes(name) ? "required" : "default" in field ? code(field.default) : "";
    const nested = [field, ...branchesOf(field)].flatMap((branch) => fieldRows(branch, `${path}.`));
    return [[code(path), type, fallback, String(field.description ?? field.title ?? "")], ...nested];
  });
}

/** `discover` wants a valid config, and each stand-in has one. */
async function streamsOf(connector: string): Promise<CatalogStream[]> {
  const standIn: JsonObject = await import(
    pathToFileURL(join(ROOT, "connectors", connector, "test/stand-in/index.ts")).href
  );
  const start = Object.entries(standIn).find(([name]) => name.startsWith("start"))?.[1];
  if (typeof start !== "function") throw new Error(`${connector}'s stand-in exports no start function.`);
  const service = await start();
  const run = await runConnector(connector, "discover", { config: service.config, env: service.env });
  await service.close();
  if (run.exitCode !== 0) throw new Error(`${connector} discover failed: ${run.stdout}${run.stderr}`);
  return run.messages.flatMap(({ catalog }) => catalog?.streams ?? []);
}

/** The connector's README, with its tables up to date. */
export async function readmeOf(connector: string): Promise<string> {
  const file = (name: string): string => readFileSync(join(ROOT, "connectors", connector, name), "utf8");
  const spec = (await runConnector(connector, "spec")).messages[0]?.spec?.connectionSpecification;
  if (!spec) throw new Error(`${connector} gave no spec. Build it first.`);
  const suggested = file("metadata.yaml").split("suggestedStreams:")[1]?.split(/\s+/) ?? [];
  const streams = (connector.startsWith("source-") ? await streamsOf(connector) : []).map((stream) => [
    code(stream.name) + (suggested.includes(stream.name) ? " *" : ""),
    stream.supported_sync_modes.includes("incremental") ? "incremental" : "list",
    (stream.source_defined_primary_key ?? []).flat().map(code).join(", "),
    String(stream.json_schema.description ?? ""),
  ]);
  const streamSection = [
    "## Streams",
    table(["Stream", "Kind", "Key", "Holds"], streams),
    "\\* Suggested: `gapless` reads these unless told otherwise.",
  ];
  const sections = [
    file("README.md").split(START)[0]?.trimEnd(),
    START,
    ...(streams.length > 0 ? streamSection : []),
    "<HideInUI>",
    "## Config",
    "A row in bold chooses one form of its object. The rows after it are that form's fields.",
    table(["Field", "Type", "Default", "Meaning"], fieldRows(spec, "")),
    "</HideInUI>",
  ];
  return `${sections.join("\n\n")}\n`;
}
