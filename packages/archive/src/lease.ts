// Whatever writes to an archive holds its lease, so that no two writers ever meet.
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { jsonIn, sleep, TransientError } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import * as z from "zod";
import { machineClock, machineName, processState } from "./machine.ts";

const KEY = "_gapless/lock.json";
const RENEW_EVERY_MS = 5000;
const LEASE_MS = 60_000;
/** Long enough to see a renewal, which the first release made every 10 seconds. */
const WATCH_MS = 15_000;
const LOOK_EVERY_MS = 1000;

const RUNS: Record<string, string> = { compact: "A compaction", forget: "An erasure" };

const Holder = z.object({
  id: z.string(),
  command: z.string().default("sync"),
  host: z.string(),
  /** Where `pid` and `machine_clock` mean something. */
  machine: z.string(),
  pid: z.int().positive(),
  renewed_at: z.number(),
  machine_clock: z.number().optional(),
});
type Holder = z.output<typeof Holder>;

export interface Lease {
  id: string;
  /** Aborts, with an error as its reason, once another run has taken the archive over. */
  lost: AbortSignal;
  /** Renews the lease, or throws. A process can be suspended for any time, so this comes before each deletion. */
  prove(): Promise<void>;
  release(): Promise<void>;
}

/** Takes the archive's lease for a command, and renews it until it is released. */
export async function takeLease(store: ObjectStore, command: string): Promise<Lease> {
  const own = { id: randomUUID(), command, host: hostname(), machine: machineName(), pid: process.pid };
  const claim = (ifVersion: string | null): Promise<string | undefined> => {
    const holder: Holder = { ...own, renewed_at: Date.now(), machine_clock: machineClock() };
    return store.write(KEY, Buffer.from(JSON.stringify(holder)), ifVersion);
  };
  let version = await claim(await freeVersion(store));
  if (version === undefined) throw heldBy(store, (await readLease(store)).holder);

  const lost = new AbortController();
  let renewal = Promise.resolve();
  let renewedAt = performance.now();
  function renew(): Promise<void> {
    const next = renewal.then(async () => {
      if (version !== undefined) version = await claim(version);
      renewedAt = performance.now();
      if (version === undefined)
        lost.abort(new TransientError(`Another run took over this archive, so this ${command} stopped.`));
    });
    // An outage is not a loss: whether the lease held shows at the next write that gets through.
    renewal = next.catch(() => {});
    return next;
  }
  const timer = setInterval(() => renew().catch(() => {}), RENEW_EVERY_MS);

  return {
    id: own.id,
    lost: lost.signal,
    async prove() {
      // Cloud Storage allows one write a second to an object, so a lease that was just renewed is only read.
      const isFresh = performance.now() - renewedAt < RENEW_EVERY_MS;
      if (!(isFresh && (await readLease(store)).holder?.id === own.id)) await renew();
      lost.signal.throwIfAborted();
    },
    async release() {
      clearInterval(timer);
      await renewal;
      // A lease that cannot be removed expires by itself.
      if (version !== undefined) await store.delete(KEY, version).catch(() => {});
    },
  };
}

/** The id of the lease that is in force, if there is one. It writes nothing, and does not wait. */
export async function heldLease(store: ObjectStore): Promise<string | undefined> {
  const { holder } = await readLease(store);
  return holder && standingOf(holder) === "held" ? holder.id : undefined;
}

/** Refuses while a lease is in force, and takes nothing. */
export async function expectNoLease(store: ObjectStore): Promise<void> {
  const { holder } = await readLease(store);
  if (holder && standingOf(holder) === "held") throw heldBy(store, holder);
}

async function readLease(
  store: ObjectStore,
): Promise<{ holder: Holder | undefined; version: string | null }> {
  const found = await store.read(KEY);
  return { holder: Holder.safeParse(jsonIn(String(found?.bytes))).data, version: found?.version ?? null };
}

/** Gives the version to write over. Either clock may be wrong, so a lease that looks old must also stay unrenewed. */
async function freeVersion(store: ObjectStore): Promise<string | null> {
  const { holder, version } = await readLease(store);
  const standing = holder ? standingOf(holder) : "free";
  if (standing === "held") throw heldBy(store, holder);
  for (let waited = 0; standing === "looks old" && waited < WATCH_MS; waited += LOOK_EVERY_MS) {
    await sleep(LOOK_EVERY_MS);
    const now = await readLease(store);
    if (now.version === null) return null;
    if (now.version !== version) throw heldBy(store, now.holder);
  }
  return version;
}

function standingOf({ machine, pid, renewed_at, machine_clock }: Holder): "held" | "free" | "looks old" {
  const state = machine === machineName() ? processState(pid) : undefined;
  if (state === "ended") return "free";
  if (state === "running" && machineClock() - (machine_clock ?? -Infinity) <= LEASE_MS) return "held";
  return Math.abs(Date.now() - renewed_at) <= LEASE_MS ? "held" : "looks old";
}

function heldBy(store: ObjectStore, holder: Holder | undefined): TransientError {
  const who = RUNS[holder?.command ?? ""] ?? "Another sync";
  const where = holder ? ` (process ${holder.pid} on ${holder.host})` : "";
  return new TransientError(
    `${who} of ${store.address("")} is running${where}. Wait for it to end. If it has crashed, its lease expires within a minute.`,
  );
}
