import { createInterface } from "node:readline";
import { ConfigError, readJsonFile } from "@gapless/core";
import * as z from "zod";
import { configuredText } from "../connection/file.ts";
import { type SecretsFile, variableName } from "../connection/secrets.ts";
import type { Prompts } from "../prompts.ts";
import { declarationsOf } from "../source/declarations.ts";
import { printable, tell } from "../terminal.ts";
import { signInToGoogle } from "./google.ts";
import { signInToTelegram, type TelegramQuestion } from "./telegram.ts";

export interface LoginOptions {
  clientId?: string;
  clientSecret?: string;
  clientFile?: string;
  apiId?: string;
  apiHash?: string;
  phone?: string;
  qr?: boolean;
  proxy?: string;
  browser?: boolean;
}

/** Gives a field's value if it is known already. */
type Known = (field: string) => string | undefined;

export interface Login {
  /** The config field that signing in fills. */
  field: string;
  /** An optional field that signing in must obey as syncs do, and so is settled first. */
  route?: string;
  /** Resolves to that field's value and those of the fields that it belongs with. */
  run(prompts: Prompts, options: LoginOptions, known: Known): Promise<Record<string, string>>;
}

const Client = z.object({ client_id: z.string(), client_secret: z.string() });
const ClientFile = z.object({ installed: Client });

function google(field: string, scopes: string[]): Login {
  return {
    field,
    async run(prompts, options, known) {
      const saved =
        options.clientFile && ClientFile.safeParse(await readJsonFile(options.clientFile, "client"));
      if (saved && !saved.success) {
        throw new ConfigError(
          `${options.clientFile} is not the JSON file of a "Desktop app" OAuth client. Download that.`,
        );
      }
      const file = saved ? saved.data.installed : undefined;
      const client_id =
        options.clientId ??
        file?.client_id ??
        known("client_id") ??
        (await prompts.text("OAuth client ID", "--client-id"));
      const client_secret =
        options.clientSecret ??
        file?.client_secret ??
        known("client_secret") ??
        (await prompts.secret("OAuth client secret", "--client-secret"));
      const client = { client_id: client_id.trim(), client_secret: client_secret.trim() };
      return {
        ...client,
        [field]: await signInToGoogle(client, scopes, prompts.isInteractive && options.browser !== false),
      };
    },
  };
}

const QUESTIONS: Record<TelegramQuestion, string> = {
  phone: "Phone number, with its country code",
  code: "The code that Telegram sent",
  password: "Two-step verification password",
};

const telegram: Login = {
  field: "session",
  route: "proxy",
  async run(prompts, options, known) {
    const api_id = (
      options.apiId ??
      known("api_id") ??
      (await prompts.text("api_id, from my.telegram.org", "--api-id"))
    ).trim();
    const api_hash = (
      options.apiHash ??
      known("api_hash") ??
      (await prompts.secret("api_hash", "--api-hash"))
    ).trim();
    if (!/^\d{1,10}$/.test(api_id))
      throw new ConfigError("api_id must be the number shown at my.telegram.org.");
    // A code exists only once it was asked for, so without a terminal answers come as lines on stdin.
    const lines = prompts.isInteractive
      ? undefined
      : createInterface({ input: process.stdin })[Symbol.asyncIterator]();
    let { phone } = options;
    const proxy = (options.proxy ?? known("proxy"))?.trim() || undefined;
    const opening = { api_id: Number(api_id), api_hash, proxy, qr: options.qr === true };
    const session = await signInToTelegram(opening, async (question, note, tip) => {
      const message = QUESTIONS[question] + (note ? ` (${printable(note)})` : "");
      const given = question === "phone" ? phone : undefined;
      phone = undefined;
      if (given) return given;
      if (tip && !lines) prompts.say(tip);
      if (!lines) return question === "password" ? prompts.secret(message, "") : prompts.text(message, "");
      tell(`${message}:`);
      const line = await lines.next();
      if (line.done)
        throw new ConfigError(`"${QUESTIONS[question]}" needs an answer. Give it as a line on stdin.`);
      return line.value;
    }).finally(() => {
      // An open stdin would keep the command from ending.
      if (lines) process.stdin.destroy();
    });
    return { api_id, api_hash, session, ...(options.proxy && proxy ? { proxy } : {}) };
  },
};

/** For a built-in source. Undefined for one that only takes a token. */
export function declaredLogin(source: string): Login | undefined {
  const { login: declared } = declarationsOf(source);
  return declared && (declared.kind === "google" ? google(declared.token_field, declared.scopes) : telegram);
}

/** Signs in, and gives the secrets by the names of their variables. */
export async function login(
  source: string,
  connectionFile: string,
  secrets: SecretsFile,
  prompts: Prompts,
  options: LoginOptions,
): Promise<Record<string, string>> {
  const flow = declaredLogin(source);
  if (!flow) throw new ConfigError(`${source} needs no login: "gapless init ${source}" asks for its token.`);
  // The file may name a variable that only this login will set.
  const route =
    flow.route && options.proxy === undefined
      ? await configuredText(connectionFile, flow.route, secrets)
      : undefined;
  const known: Known = (field) =>
    (field === flow.route ? route : undefined) ?? secrets.variable(variableName(source, field));
  const fields = await flow.run(prompts, options, known);
  return Object.fromEntries(
    Object.entries(fields).map(([field, value]) => [variableName(source, field), value]),
  );
}
