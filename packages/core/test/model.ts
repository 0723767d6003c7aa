// A small service of channels and items, read through each form of timeline.
import { epochClock, field, type PageRequest, Refusal, timeline } from "../src/index.ts";
import { Remote } from "./remote.ts";

export interface Item {
  id: number;
  channel: string;
  position: number;
  editedAt?: number;
  /** A change that the item does not show. */
  hiddenAt?: number;
}

export class Model extends Remote {
  items: Item[] = [];
  channels = ["a"];
  refused = new Set<string | number>();
  /** Ids in the order of their arrival. A token is an index into it. */
  log: number[] = [];
  oldestToken = 0;
  pageSize = 4;

  add(position: number, channel = "a"): Item {
    const item = { id: this.log.length, channel, position };
    this.items.push(item);
    this.log.push(item.id);
    return item;
  }

  within(channel: string, { olderThan, newerThan }: PageRequest): Promise<Item[]> {
    return this.send({ label: `page ${channel}` }, () => {
      if (this.refused.has(channel)) throw new Refusal(`${channel} is refused`);
      return this.items
        .filter((item) => item.channel === channel && item.position < (olderThan ?? Infinity))
        .filter((item) => item.position > (newerThan ?? -1))
        .sort((a, b) => b.position - a.position || b.id - a.id);
    });
  }

  async load(item: Item): Promise<Item[]> {
    await this.send({ label: `load ${item.id}` }, () => {});
    // Later loads finish first.
    for (let tick = item.id % 4; tick > 0; tick--) await null;
    if (this.refused.has(item.id)) throw new Refusal(`${item.id} is refused`);
    return this.items.includes(item) ? [{ ...item }] : [];
  }
}

export function modelOf(count: number, channels = ["a"]) {
  const model = Object.assign(new Model(), { channels });
  for (let position = 1; position <= count; position++)
    for (const channel of channels) model.add(position, channel);
  return model;
}

export const positions = (run: { records: { position: number }[] }) =>
  run.records.map((record) => record.position);

const base = {
  name: "items",
  description: "",
  record: field.object({ id: field.integer }),
  primaryKey: ["id"],
  cursorField: "id",
  pageSize: 4,
  partitions: async (model: Model) => model.channels.map((id) => ({ id })),
};

export const ordered = {
  ...base,
  async page(model: Model, { id }: { id: string }, request: PageRequest) {
    const all = (await model.within(id, request)).filter((item) => {
      const [position = Infinity, after = 0] = request.token?.split(" ").map(Number) ?? [];
      return item.position < position || (item.position === position && item.id < after);
    });
    const items = all.slice(0, model.pageSize);
    const last = items.at(-1);
    const isOneTie = items[0]?.position === last?.position;
    return {
      items,
      end: all.length === items.length,
      token: last && isOneTie ? `${last.position} ${last.id}` : undefined,
    };
  },
  position: (item: Item) => BigInt(item.position),
  records: (item: Item) => [{ ...item }],
};

const seconds = epochClock(1000);
export const key = (item: Item) => String(item.id).padStart(6, "0");
const loaded = {
  size: () => 1,
  records: (item: Item, { service }: { service: Model }) => service.load(item),
};

export const streams = {
  unique: timeline({ ...ordered, clock: seconds }),
  clockless: timeline({
    ...ordered,
    time: (item) => item.position * 1000,
    changedAt: (item) => item.editedAt,
  }),
  tied: timeline({ ...ordered, clock: seconds, key }),
  settling: timeline({ ...ordered, clock: seconds, key, settleMs: 5000 }),
  loaded: timeline({ ...ordered, ...loaded, clock: seconds }),
  stamped: timeline({ ...ordered, clock: seconds, changedAt: (item) => item.editedAt }),
  hiding: timeline({
    ...ordered,
    clock: seconds,
    size: () => 1,
    hidesChanges: () => true,
    records: async (item, { service, since, hiddenSince }) =>
      (await service.load(item)).filter(
        () => since === undefined || (item.hiddenAt ?? -1) >= (hiddenSince ?? Infinity),
      ),
  }),
  windowed: timeline({
    ...base,
    ...loaded,
    clock: seconds,
    key,
    async page(model: Model, { id }, request) {
      const all = await model.within(id, request);
      const edge = all[model.pageSize]?.position;
      if (request.whole || edge === undefined) return { items: all.reverse(), end: true };
      return { items: all.filter((item) => item.position >= edge).reverse(), reached: BigInt(edge) };
    },
    feed: {
      coversHead: true,
      start: (model) => model.send({ label: "start" }, () => String(model.log.length)),
      async changes(model, { id }, { token }) {
        await model.send({ label: `changes ${id}` }, () => {});
        if (Number(token) < model.oldestToken) return { expired: "the feed expired" };
        const ids = model.log.slice(Number(token), Number(token) + model.pageSize);
        const changes = ids.flatMap((added) =>
          model.items
            .filter((item) => item.id === added && item.channel === id)
            .map((item) => ({ records: () => model.load(item), token: String(added + 1) })),
        );
        const next = Number(token) + ids.length;
        return { changes, token: String(next), more: next < model.log.length };
      },
    },
  }),
};
