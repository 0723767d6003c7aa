// The checks that need a source's help: what to break, and what to change.
import { expect, onTestFinished, test } from "vitest";
import { type CatalogStream, latestStates, type StateBody, type Transcript } from "../transcript.ts";
import { BRIEF_RETRIES, complaintsOf, failRequests, holds, requestsOf } from "./breaking.ts";
import {
  type Baseline,
  type Breakable,
  discover,
  keysOf,
  latest,
  read,
  type Service,
  type SubjectWithTrials,
} from "./subject.ts";

type Data = Record<string, unknown>;

const CHANGES = 2000;
const MARK = "CHANGED_AT_ONCE";

/** A stand-in in which one thing fails, after a read that showed what it holds. */
interface Broken {
  service: Service;
  stream: CatalogStream;
  name: string;
  own: Data[];
  others: Data[];
  isOwn(record: Data): boolean;
  sync(): Promise<Transcript>;
}

export function trialChecks<Own extends Service>(
  subject: SubjectWithTrials<Own>,
  baseline: () => Baseline,
): void {
  const { connector, trials } = subject;
  if (!trials?.partition || !trials.item || !trials.parent || !trials.changes) {
    throw new Error(
      `${connector} has a batched stream, so its conformance test must give "trials" with partition, item, parent and changes. See docs/recipes.md.`,
    );
  }

  async function start(): Promise<Own> {
    const service = await subject.start();
    onTestFinished(() => service.close());
    return service;
  }

  function syncsOf(service: Service, stream: CatalogStream): () => Promise<Transcript> {
    let state: StateBody[] = [];
    return async () => {
      const run = await read(connector, service, [stream], { state, env: BRIEF_RETRIES });
      state = latestStates([...state, ...run.states]);
      return run;
    };
  }

  async function broken(choose: (service: Own) => Breakable): Promise<Broken> {
    const service = await start();
    const thing = choose(service);
    // A changed config can change the keys.
    const streams = await discover(connector, service);
    const stream = streams.find(({ name }) => name === (thing.stream ?? subject.batched));
    if (!stream) throw new Error(`The catalog has no stream ${thing.stream}.`);
    const whole = await read(connector, service, [stream]);
    expect([whole.errors, whole.exitCode]).toEqual([[], 0]);
    const isOwn = (record: Data): boolean => holds(record, thing.id);
    const own = whole.records().filter(isOwn);
    const others = whole.records().filter((record) => !isOwn(record));
    expect([own.length, others.length], `records with ${thing.id}, and without`).not.toContain(0);
    failRequests(service, requestsOf(thing));
    return {
      service,
      stream,
      name: thing.name ?? thing.id,
      own,
      others,
      isOwn,
      sync: syncsOf(service, stream),
    };
  }

  for (const kind of ["partition", "item"] as const) {
    const choose = trials[kind];
    if (typeof choose === "string") continue;
    test(`one ${kind} that keeps failing is set aside and named, and arrives once it can be read`, async () =>
      expectSetAside(await broken(choose)));
  }

  const { parent } = trials;
  if (parent !== "no list has parents") {
    test("a list with one failing parent gives the others, and is never complete", async () =>
      expectPartialList(await broken(parent)));
  }

  test("2,000 items change at once, and every change arrives", async () => {
    const { batched } = baseline();
    const service = await start();
    const change = trials.changes(service, CHANGES);
    const sync = syncsOf(service, batched);
    const before = await sync();
    change(MARK);
    const after = await sync();
    for (const run of [before, after]) expect([run.errors, run.exitCode]).toEqual([[], 0]);
    const changed = keysOf(
      batched,
      after.records().filter((record) => holds(record, MARK)),
    );
    expect([new Set(changed).size, changed.length]).toEqual([CHANGES, CHANGES]);
  });
}

function expectOthers({ stream, others, isOwn }: Broken, run: Transcript): void {
  const given = run.records().filter((record) => !isOwn(record));
  expect(keysOf(stream, given), "all else arrives in the same sync").toEqual(keysOf(stream, others));
}

function expectError({ name }: Broken, run: Transcript): void {
  expect(run.errors.map(({ message }) => message)).toEqual([expect.stringContaining(name)]);
  expect(run.exitCode).toBe(1);
}

function expectWarning({ name }: Broken, run: Transcript): void {
  expect([run.errors, run.exitCode]).toEqual([[], 0]);
  expect(run.warnings).toContainEqual(expect.stringContaining(name));
}

async function expectSetAside(trial: Broken): Promise<void> {
  const { service, stream, name, own, isOwn, sync } = trial;
  const first = await sync();
  expectOthers(trial, first);
  expectError(trial, first);
  for (const later of [await sync(), await sync()]) {
    expectWarning(trial, later);
    expect(later.records()).toEqual([]);
  }

  failRequests(service, undefined);
  const mended = await sync();
  expect([mended.errors, mended.exitCode]).toEqual([[], 0]);
  expect(mended.records().filter((record) => !isOwn(record))).toEqual([]);
  const keys = keysOf(stream, mended.records());
  expect(keys).toEqual([...new Set(keys)]);
  // The first sync may have given a part of it, such as a thread's parent or a message that is cut short.
  expect(latest(stream, [...first.records(), ...mended.records()].filter(isOwn))).toEqual(
    latest(stream, own),
  );

  const after = await sync();
  expect([after.records(), after.exitCode]).toEqual([[], 0]);
  expect(complaintsOf(after).filter((text) => text.includes(name) || /set aside/i.test(text))).toEqual([]);
}

async function expectPartialList(trial: Broken): Promise<void> {
  const { service, stream, own, others, sync } = trial;
  for (const expectComplaint of [expectError, expectWarning]) {
    const run = await sync();
    expectOthers(trial, run);
    expectComplaint(trial, run);
    expect(run.statuses(stream.name).at(-1)).toBe("INCOMPLETE");
  }

  failRequests(service, undefined);
  const mended = await sync();
  expect([mended.errors, mended.exitCode, mended.statuses(stream.name).at(-1)]).toEqual([[], 0, "COMPLETE"]);
  expect(keysOf(stream, mended.records())).toEqual(keysOf(stream, [...own, ...others]));
}
