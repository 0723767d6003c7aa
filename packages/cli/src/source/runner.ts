// Runs a source's commands with the config that it should get, and learns the secrets that it may print.

import { hash } from "node:crypto";
import { existsSync } from "node:fs";
import { CatalogStream, labelOf } from "@gapless/archive";
import {
  ConfigError,
  describeIssue,
  isObject,
  type JsonObject,
  messageOf,
  parseJsonText,
  propertiesOf,
} from "@gapless/core";
import * as z from "zod";
import { ask, expectSuccess } from "../ask.ts";
import { leavesOf, withValue } from "../connection/fields.ts";
import type { SecretsFile } from "../connection/secrets.ts";
import { type Connector, type Files, type Program, startConnector } from "../connectors.ts";
import type { Message } from "../messages.ts";
import { type Spec, specOf } from "./first-contact.ts";
import { KnownSecrets } from "./known-secrets.ts";
import type { Source } from "./source.ts";
import { mapLeaves, plainSpec, typedConfig } from "./spec.ts";

const Catalog = z.object({
  streams: z.array(CatalogStream),
  suggested_streams: z.array(z.string()).nullish().catch(undefined),
});
export type Catalog = z.output<typeof Catalog>;

export interface Surroundings {
  /** The connection file's. A program that is named by its path runs there. */
  folder: string;
  secrets: SecretsFile;
  /** The values of the `${VARIABLES}` in the config. */
  variables: string[];
}

/** As long as Airbyte's platform waits for a source. */
const SILENCE_SECONDS = 3 * 3600;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class SourceRunner {
  readonly source: Source;
  readonly known: KnownSecrets;
  /** In its plain form. */
  readonly spec: JsonObject;
  /** A digest of how the source describes itself. */
  readonly specDigest: string;
  /** It is not built on Gapless's core, so nothing is known of it beyond the protocol. */
  readonly isForeign: boolean;
  readonly #program: Program;
  readonly #secrets: SecretsFile;
  #config: JsonObject = {};

  private constructor(
    source: Source,
    program: Program,
    spec: Spec,
    secrets: SecretsFile,
    known: KnownSecrets,
  ) {
    this.source = source;
    this.#program = program;
    this.#secrets = secrets;
    this.known = known;
    this.spec = plainSpec(spec.connectionSpecification);
    const fields = propertiesOf(this.spec).map(([name]) => name);
    this.specDigest = hash("sha256", JSON.stringify([spec.documentationUrl, this.spec.title, fields.sort()]));
    // Core gives each of its sources this field.
    this.isForeign = !fields.includes("recheck_pages_per_sync");
  }

  static async open(source: Source, { folder, secrets, variables }: Surroundings): Promise<SourceRunner> {
    const known = new KnownSecrets();
    if (!source.isBuiltIn) for (const value of [...secrets.values(), ...variables]) known.add(value);
    const program = source.isBuiltIn || !existsSync(folder) ? source.program : { ...source.program, folder };
    const spec = await specOf({ ...source, program }, (text) => known.mask(text));
    return new SourceRunner(source, program, spec, secrets, known);
  }

  /** How long the source may print nothing before it is stopped. Our own sources have limits of their own. */
  get silenceMs(): number | undefined {
    const seconds = Number(process.env.GAPLESS_SILENCE_SECONDS);
    return this.isForeign
      ? Math.min((seconds > 0 ? seconds : SILENCE_SECONDS) * 1000, LONGEST_TIMER_MS)
      : undefined;
  }

  /** Takes the config as the connection file has it, with its variables filled in, and the values of any new ones. */
  configure(config: JsonObject, variables: readonly string[] = []): void {
    if (!this.source.isBuiltIn) for (const value of variables) this.known.add(value);
    this.#config = this.#comparable(config);
    this.#learn(this.#config);
    this.#learn(this.#current());
  }

  /**
   * Gives the warnings of a check that has succeeded. `settings` go on top of the config for this run only.
   * A source that is built on core also refuses credentials for any other `account`.
   */
  async check(settings: JsonObject = {}, account = ""): Promise<string[]> {
    const messages = await this.#ask("check", settings, { GAPLESS_ACCOUNT: account });
    if (!messages.some(({ connectionStatus }) => connectionStatus))
      throw new ConfigError(
        `${this.#subject("check")} printed no status. A sync needs none, and "gapless init" goes on without one under --no-check.`,
      );
    return messages.flatMap(({ log }) => (log?.level === "WARN" ? this.known.mask(log.message) : []));
  }

  async discover(): Promise<Catalog> {
    const given = (await this.#ask("discover")).find((message) => message.catalog)?.catalog;
    const catalog = Catalog.safeParse(given);
    const subject = this.#subject("discover");
    if (!catalog.success) {
      const fault = given ? `a catalog in which ${describeIssue(catalog.error, given)}` : "no catalog";
      throw new ConfigError(`${subject} printed ${this.known.mask(fault)}. The source itself needs a fix.`);
    }
    const streams = [...new Map(catalog.data.streams.map((each) => [labelOf(each), each])).values()].map(
      // Schemas are stored beside the data.
      (stream) => ({ ...stream, json_schema: this.known.maskSchema(stream.json_schema) }),
    );
    if (streams.length === 0)
      throw new ConfigError(`${subject} found no streams. Check the config, and what its account may see.`);
    return { ...catalog.data, streams };
  }

  /** `settings` go on top of the config for this run only. */
  read(settings: JsonObject, files: Omit<Files, "config">, environment?: Record<string, string>): Connector {
    const config = this.#typed({ ...this.#current(), ...settings });
    return startConnector(this.#program, "read", { config, ...files }, environment);
  }

  /** Saves a config that the source has changed, which may be only the part that has. */
  saveChanged({ control }: Message, settings: JsonObject = {}): void {
    if (!control) return;
    const before = this.#current();
    const changes = leavesOf(control.connectorConfig.config).filter(([path]) => !(path in settings));
    const after = changes.reduce((config, [path, value]) => withValue(config, path, value), before);
    try {
      this.#secrets.saveRotated(this.#config, this.#comparable(after));
    } catch (error) {
      throw new ConfigError(
        `${messageOf(error)} The service has replaced its token, so authorise again as well.`,
      );
    } finally {
      this.#learn(this.#current());
    }
  }

  async #ask(command: string, settings: JsonObject = {}, environment = {}): Promise<Message[]> {
    let unsaved: unknown;
    const answer = await ask(this.#program, {
      command,
      config: this.#typed({ ...this.#current(), ...settings }),
      environment,
      limitMs: this.silenceMs,
      onMessage: (message) => {
        try {
          this.saveChanged(message, settings);
        } catch (error) {
          unsaved = error;
        }
      },
    });
    if (unsaved) throw unsaved;
    expectSuccess(answer, this.#subject(command), (text) => this.known.mask(text));
    return answer.messages;
  }

  #subject(command: string): string {
    return `${this.#program.label} ${command}`;
  }

  #current(): JsonObject {
    return this.#secrets.withRotated(this.#config);
  }

  /** Our own sources convert what they are given. */
  #typed(config: JsonObject): JsonObject {
    return this.isForeign ? typedConfig(config, this.spec) : config;
  }

  /** As the source would print it back, so that only what it has really changed counts as changed. */
  #comparable(config: JsonObject): JsonObject {
    const printed = parseJsonText(JSON.stringify(this.#typed(config)), "The config");
    return isObject(printed) ? printed : {};
  }

  /** A built-in source masks its own secrets. */
  #learn(config: JsonObject): void {
    if (this.source.isBuiltIn) return;
    for (const value of this.#secrets.values()) this.known.add(value);
    mapLeaves(config, this.spec, ({ value, path, isSecret }) => {
      if (isSecret && (typeof value === "string" || typeof value === "number"))
        this.known.add(String(value), path);
    });
  }
}
