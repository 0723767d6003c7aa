import { ConfigError, isObject, RequestPolicy, retryAfterMs, type Verdict } from "@gapless/core";
import { confined } from "../store.ts";
import { type Action, adviceOn } from "./refusals.ts";

/** What both APIs share: the bucket's address, and how its requests are retried and their failures explained. */
export class Bucket {
  readonly name: string;
  /** Empty, or ends in a slash. */
  readonly root: string;
  readonly origin: string;
  readonly isEmulated: boolean;
  readonly #policy: RequestPolicy;

  constructor(name: string, root: string, patienceMs: number | undefined, endpoint?: string) {
    const emulator = endpoint ?? emulatorOrigin();
    this.name = name;
    this.root = root;
    this.origin = emulator ?? "https://storage.googleapis.com";
    this.isEmulated = emulator !== undefined;
    this.#policy = new RequestPolicy({ name: "Cloud Storage", classify: retryVerdict }, { patienceMs });
  }

  objectName(key: string): string {
    return this.root + confined(key);
  }

  address(key: string): string {
    return `gs://${this.name}/${this.root}${key}`;
  }

  send<T>(action: Action, key: string, call: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.#policy.send({ label: `${action} of ${this.address(key)}` }, async (signal) => {
      try {
        return await call(signal);
      } catch (error) {
        const advice = adviceOn(error, {
          action,
          bucket: this.name,
          root: this.address(""),
          object: this.address(key),
        });
        throw advice ? new ConfigError(advice) : error;
      }
    });
  }
}

function retryVerdict(error: unknown): Verdict {
  const headers = isObject(error) && isObject(error.response) ? error.response.headers : undefined;
  // The SDK's headers are of another class than fetch's.
  const retryAfter =
    isObject(headers) && typeof headers.get === "function" ? headers.get("retry-after") : null;
  return { action: "retry", afterMs: retryAfterMs(retryAfter) };
}

function emulatorOrigin(): string | undefined {
  const host = process.env.STORAGE_EMULATOR_HOST?.trim();
  if (!host) return undefined;
  const url = URL.parse(host.includes("://") ? host : `http://${host}`);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url.origin;
  throw new ConfigError(
    "STORAGE_EMULATOR_HOST is not an origin. Write it like http://127.0.0.1:4443, or unset it.",
  );
}
