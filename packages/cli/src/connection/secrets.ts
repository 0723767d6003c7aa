import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, format, parse } from "node:path";
import { ConfigError, codeOf, describeIssue, type JsonObject, readJsonFile } from "@gapless/core";
import * as z from "zod";
import { leavesOf, stringsIn, valueAt, withValue } from "./fields.ts";

const Content = z.object({
  format_version: z.literal(1).default(1),
  variables: z.record(z.string(), z.string()).default({}),
  /** Values that the service has replaced, and a digest of those that they stand in for. */
  rotated: z.object({ replaces: z.string(), values: z.record(z.string(), z.unknown()) }).optional(),
});

/** The file beside a connection file that holds its secrets, readable by its owner alone. */
export class SecretsFile {
  readonly path: string;
  #content: z.output<typeof Content> = Content.parse({});

  private constructor(path: string) {
    this.path = path;
  }

  static async beside(connectionFile: string): Promise<SecretsFile> {
    const { dir, name } = parse(connectionFile);
    const secrets = new SecretsFile(
      process.env.GAPLESS_SECRETS_FILE || format({ dir, name, ext: ".secrets.json" }),
    );
    await secrets.reload();
    return secrets;
  }

  async reload(): Promise<void> {
    const { path } = this;
    const saved = existsSync(path) ? await readJsonFile(path, "secrets") : {};
    const content = Content.safeParse(saved);
    if (!content.success)
      throw new ConfigError(`The secrets file ${path} is not valid: ${describeIssue(content.error, saved)}.`);
    this.#content = content.data;
  }

  /** The environment goes first. */
  variable(name: string): string | undefined {
    const { variables } = this.#content;
    const holder = [process.env, variables].find((each) => Object.hasOwn(each, name) && each[name]);
    return holder?.[name];
  }

  /** All the text that the file keeps. */
  values(): string[] {
    const { variables, rotated } = this.#content;
    return stringsIn([variables, rotated?.values]);
  }

  saveVariables(variables: Record<string, string>): void {
    this.#save({ variables: { ...this.#content.variables, ...variables } });
  }

  /** The config with its rotated tokens, unless the user has since given it new ones. */
  withRotated(config: JsonObject): JsonObject {
    const { replaces, values = {} } = this.#content.rotated ?? {};
    if (replaces !== digest(config, Object.keys(values))) return config;
    return Object.entries(values).reduce((changed, [path, value]) => withValue(changed, path, value), config);
  }

  /** Keeps whatever `rotated` has that the config of the connection file has not. */
  saveRotated(config: JsonObject, rotated: JsonObject): void {
    const isChanged = ([path, value]: [string, unknown]): boolean =>
      JSON.stringify(valueAt(config, path)) !== JSON.stringify(value);
    const values = Object.fromEntries(leavesOf(rotated).filter(isChanged));
    this.#save({ rotated: { replaces: digest(config, Object.keys(values)), values } });
  }

  #save(changes: Partial<z.output<typeof Content>>): void {
    this.#content = { ...this.#content, ...changes };
    const draft = `${this.path}.${process.pid}.tmp`;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      rmSync(draft, { force: true });
      writeFileSync(draft, `${JSON.stringify(this.#content, null, 2)}\n`, {
        mode: 0o600,
        flag: "wx",
        flush: true,
      });
      renameSync(draft, this.path);
    } catch (error) {
      throw new ConfigError(
        `Could not save secrets to ${this.path} (${codeOf(error)}). Make its folder writable, or set GAPLESS_SECRETS_FILE to a path that is.`,
      );
    }
  }
}

function digest(config: JsonObject, paths: string[]): string {
  const values = paths.toSorted().map((path) => valueAt(config, path));
  return createHash("sha256").update(JSON.stringify(values)).digest("hex");
}

/** The variable in which `init` and `login` keep a source's secret field. */
export function variableName(source: string, path: string): string {
  return `${source}_${path.split(".").at(-1)}`.toUpperCase().replace(/\W/g, "_").replace(/^\d/, "_$&");
}
