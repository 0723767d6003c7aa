// A model of a service whose rows carry the time of their last change, in whole seconds.
import { byOffset, childrenOfUpdated, field, StaleToken, updatedSince } from "../../src/index.ts";
import { attemptStream, type RunOptions } from "../harness.ts";
import { Remote } from "../remote.ts";

export const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];
export const PAGE = 10;

export interface Row {
  id: string;
  text: string;
  at: number;
}

const orderOf = ({ at, id }: Row) => `${String(at).padStart(15, "0")} ${id}`;

export class Desk extends Remote {
  rows = new Map<string, Row>();
  writes = 0;
  /** Called before each page is answered. */
  meanwhile = () => {};
  refusesTokens = false;
  /** How far the machine's clock is ahead of the service's. */
  aheadMs = 0;
  state: RunOptions["state"];

  /** Adds a row, or edits it. */
  put(id: string, time = this.nextSyncAt - SECOND) {
    this.rows.set(id, { id, text: `version ${++this.writes}`, at: Math.floor(time / SECOND) * SECOND });
  }

  fill(count: number, timeOf: (index: number) => number, prefix = "r") {
    for (let index = 0; index < count; index++) this.put(`${prefix}${index}`, timeOf(index));
    return this;
  }

  override send(request, answer) {
    return super.send(request, () => {
      this.context.observeDate(new Date(Date.now() - this.aheadMs).toUTCString());
      return answer();
    });
  }

  list(since: Date, size, pick: (rows: Row[]) => Row[] = (rows) => rows) {
    return this.send({ label: "page", size }, () => {
      this.meanwhile();
      const rows = [...this.rows.values()].filter(({ at }) => at >= since.getTime());
      const rest = pick(rows.sort((a, b) => a.at - b.at || (a.id < b.id ? -1 : 1)));
      return { records: rest.slice(0, size.current), more: rest.length > size.current };
    });
  }

  /** One sync, `laterMs` after the one before, from the state that it left. */
  async sync(stream, settings = {}, laterMs = 0, options: RunOptions = {}) {
    this.requests = [];
    const now = this.nextSyncAt + laterMs + this.aheadMs;
    const run = await attemptStream(stream, this, { state: this.state, settings, now, ...options });
    this.nextSyncAt -= this.aheadMs;
    this.state = run.state;
    return { ...run, ids: run.records.map(({ id }) => id) };
  }
}

export const shape = {
  name: "rows",
  description: "",
  record: field.object({ id: field.text, text: field.text, at: field.integer }),
  primaryKey: ["id"],
  cursorField: "at",
  pageSize: PAGE,
  updatedAt: (row: Row) => row.at,
};

export async function pageByCursor(desk: Desk, { since, token, size }) {
  if (token && desk.refusesTokens) throw new StaleToken("The cursor has expired");
  const { records, more } = await desk.list(since, size, (rows) =>
    rows.filter((row) => orderOf(row) > (token ?? "")),
  );
  return { records, token: more ? orderOf(records.at(-1)) : undefined };
}

export const STREAMS = {
  cursor: updatedSince({ ...shape, page: pageByCursor }),
  cap: updatedSince({
    ...shape,
    capped: true,
    page: async (desk: Desk, { since, size }) => ({ records: (await desk.list(since, size)).records }),
  }),
  offsets: updatedSince({
    ...shape,
    page: (desk: Desk, { since, token, size }) =>
      byOffset(token, (offset) => desk.list(since, size, (rows) => rows.slice(offset))),
  }),
  /** Each row has one child, which is a copy of it. */
  children: childrenOfUpdated({
    ...shape,
    page: pageByCursor,
    version: ({ id }) => id,
    parentId: ({ id }) => id,
    children: (desk: Desk, id) => desk.send({ label: "children" }, () => [desk.rows.get(id) ?? []].flat()),
  }),
};
