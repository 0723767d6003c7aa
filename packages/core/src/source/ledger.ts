import { ConfigError } from "../errors.ts";
import type { JsonObject } from "../json.ts";
import type { StreamRun } from "./run.ts";
import { Fingerprints } from "./state/fingerprints.ts";
import {
  isOwnState,
  type PartitionState,
  parseState,
  type StreamState,
  serialiseState,
  unreadableState,
} from "./state/format.ts";
import type { Partition } from "./streams.ts";

export interface Ledgered<Service, Part> {
  name: string;
  partitions(service: Service, notes: ReadonlyMap<string, string>): Promise<readonly Part[]>;
  scopeCovers?(saved: string | undefined, scope: string | undefined): boolean;
  /** Reads another connector's state, as the first state of each partition. */
  adopt?(saved: JsonObject): ((partition: Part) => Partial<PartitionState> | undefined) | undefined;
}

/** One stream's state during a run: the saved partitions, matched with those that the service lists now. */
export class Ledger<Part extends Partition> {
  /** The listed partitions, least recently served first. */
  readonly entries: { partition: Part; state: PartitionState }[] = [];
  readonly header: Omit<StreamState, "partitions">;
  readonly fingerprints: Fingerprints;
  /** The ids of those that the saved state did not hold. */
  readonly fresh = new Set<string>();
  // A Map keeps the order of serving, and partitions that are no longer listed keep their place in it.
  readonly #order: Map<string, PartitionState>;

  private constructor(header: Omit<StreamState, "partitions">, order: PartitionState[]) {
    this.header = header;
    this.fingerprints = new Fingerprints(header.versions);
    this.#order = new Map(order.map((state) => [state.id, state]));
  }

  static async open<Service, Part extends Partition>(
    stream: Ledgered<Service, Part>,
    run: StreamRun<Service>,
  ): Promise<Ledger<Part>> {
    const { own, adopted } = readSaved(stream, run);
    const account = await run.account();
    if (own?.account !== undefined && own.account !== account) {
      throw new ConfigError(
        `The saved state belongs to the account ${own.account}, but these credentials are for ${account}. ` +
          "Use that account's credentials, or clear the state to start a new archive.",
      );
    }
    const notes = new Map(own?.partitions.flatMap(({ id, note }) => (note ? [[id, note] as const] : [])));
    const listed = new Map(
      (await stream.partitions(run.service, notes)).map((partition) => [partition.id, partition]),
    );
    const saved = new Map(own?.partitions.map((state) => [state.id, state]));
    const fresh = [...listed.values()]
      .filter((partition) => !saved.has(partition.id))
      .map(
        (partition): PartitionState => ({
          id: partition.id,
          scope: partition.scope,
          ...adopted?.(partition),
        }),
      );

    const order = [...fresh, ...saved.values()].map((state): PartitionState => {
      const partition = listed.get(state.id);
      if (!partition) return state;
      const { id, name, scope, note } = partition;
      const isCovered = state.scope === scope || stream.scopeCovers?.(state.scope, scope);
      return { ...(isCovered ? state : {}), id, name, scope, note };
    });
    const header = {
      account,
      start: run.settings.start_date,
      refresh: run.refresh?.id,
      owesGaps: own?.owesGaps,
      versions: own?.versions,
    };
    const ledger = new Ledger<Part>(header, order);
    for (const { id } of fresh) ledger.fresh.add(id);
    for (const state of order) {
      const partition = listed.get(state.id);
      if (partition) ledger.entries.push({ partition, state });
    }
    run.emitter.track(() =>
      serialiseState({
        ...ledger.header,
        versions: ledger.fingerprints.text,
        partitions: [...ledger.#order.values()],
      }),
    );
    return ledger;
  }

  served(state: PartitionState): void {
    this.#order.delete(state.id);
    this.#order.set(state.id, state);
  }

  has(id: string): boolean {
    return this.#order.has(id);
  }

  /** The state of a partition that turned up during the run: the saved one, or else `first`. */
  admit({ id, name }: Partition, first: Partial<PartitionState>): PartitionState {
    const state = this.#order.get(id) ?? { id, name, ...first };
    this.#order.set(id, state);
    return state;
  }

  forget(state: PartitionState): void {
    if (this.#order.get(state.id) === state) this.#order.delete(state.id);
  }
}

function readSaved<Service, Part>(
  stream: Ledgered<Service, Part>,
  { saved, refresh }: StreamRun<Service>,
): { own?: StreamState; adopted?: (partition: Part) => Partial<PartitionState> | undefined } {
  if (!saved || (refresh && !(refresh.mayResume && saved.refresh === refresh.id))) return {};
  if (isOwnState(saved)) return { own: parseState(stream.name, saved) };
  const adopted = stream.adopt?.(saved);
  if (!adopted)
    throw unreadableState(stream.name, "it is neither Gapless's state nor one that can be imported");
  return { adopted };
}
