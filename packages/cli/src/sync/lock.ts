import { randomUUID } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { codeOf, TransientError } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import * as z from "zod";
import { duration } from "../terminal.ts";

const KEY = "_gapless/lock.json";
const RENEW_EVERY_MS = 10_000;
const LEASE_MS = 60_000;

const Holder = z.object({
  id: z.string(),
  host: z.string(),
  /** Where `pid` means something. */
  machine: z.string(),
  pid: z.int().positive(),
  renewed_at: z.number(),
});
type Holder = z.output<typeof Holder>;

export interface Lock {
  release(): Promise<void>;
}

/** Takes the archive's lease, and renews it until it is released. `onLost` hears if another sync takes it over. */
export async function takeLock(store: ObjectStore, onLost: (error: Error) => void): Promise<Lock> {
  const own = { id: randomUUID(), host: hostname(), machine: machineName(), pid: process.pid };
  const claim = (ifVersion: string | null): Promise<string | undefined> =>
    store.write(KEY, Buffer.from(JSON.stringify({ ...own, renewed_at: Date.now() })), ifVersion);

  const found = await store.read(KEY);
  const holder = found ? holderIn(found.bytes) : undefined;
  let version = holder && isAlive(holder) ? undefined : await claim(found?.version ?? null);
  if (version === undefined) throw lockedBy(store, holder);

  let renewal = Promise.resolve();
  async function renew(): Promise<void> {
    if (version === undefined) return;
    // An outage is not a loss: whether the lease held shows at the next write that gets through.
    version = await claim(version).catch(() => version);
    if (version === undefined)
      onLost(new TransientError("Another sync took over this archive, so this one stopped."));
  }
  const timer = setInterval(() => {
    renewal = renewal.then(renew);
  }, RENEW_EVERY_MS);

  return {
    async release() {
      clearInterval(timer);
      await renewal;
      // A lock that cannot be removed expires by itself.
      if (version !== undefined) await store.delete(KEY, version).catch(() => {});
    },
  };
}

/** Refuses as `takeLock` would, and takes nothing. */
export async function expectUnlocked(store: ObjectStore): Promise<void> {
  const found = await store.read(KEY);
  const holder = found && holderIn(found.bytes);
  if (holder && isAlive(holder)) throw lockedBy(store, holder);
}

function lockedBy(store: ObjectStore, holder: Holder | undefined): TransientError {
  const free = holder
    ? ` If it has crashed, its lock expires in ${duration(holder.renewed_at + LEASE_MS - Date.now())}.`
    : "";
  const where = holder ? ` (process ${holder.pid} on ${holder.host})` : "";
  return new TransientError(
    `Another sync of ${store.address("")} is running${where}. Wait for it to end.${free}`,
  );
}

function holderIn(bytes: Buffer): Holder | undefined {
  try {
    return Holder.parse(JSON.parse(String(bytes)));
  } catch {
    return undefined;
  }
}

function isAlive({ machine, pid, renewed_at }: Holder): boolean {
  if (Math.abs(Date.now() - renewed_at) > LEASE_MS) return false;
  if (machine !== machineName()) return true;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Containers can share a host name and still not see each other's processes. */
function machineName(): string {
  try {
    return `${readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()} ${readlinkSync("/proc/self/ns/pid")}`;
  } catch {
    return hostname();
  }
}
