import { apiError, googleErrors, tokenError } from "@gapless/testkit/google";
import { describe, expect, test } from "vitest";
import { idsOf, syncs } from "./syncs.ts";

const BRIEFLY = { GAPLESS_RETRY_SECONDS: "1" };
const [ME, YOU] = ["me@example.com", "you@example.com"];
const backendError = apiError(500, "backendError", "Backend Error");
const forbidden = apiError(403, "forbidden", "Forbidden");
const complaints = (run) => [...run.errors.map(({ message }) => message), ...run.warnings].join("\n");
const failing = (id, answer) => (request) => (request.path.endsWith(`/${id}`) ? answer : undefined);

describe("one mail", () => {
  test.each([
    ["a failed precondition", googleErrors.failedPrecondition()],
    ["a 401", googleErrors.invalidCredentials()],
    ["a missing scope", googleErrors.missingScope()],
    ["a proxy's 404 in JSON", { status: 404, json: { error: "not found" } }],
    ["an unknown reason", apiError(400, "unheardOf", "Odd")],
  ])("an old one that always gives %s is named, and comes once the fault ends", async (_, answer) => {
    const { mailbox, server, attempt, sync } = await syncs();
    const mails = mailbox.fill(20);
    const [bad] = mails.splice(3, 1);
    server.fault = failing(bad.id, answer);
    const first = await attempt({}, BRIEFLY);
    expect(idsOf(first.records())).toEqual(idsOf(mails));
    expect(first.errors).toMatchObject([
      { failure_type: "transient_error", message: expect.stringContaining(`message ${bad.id}`) },
    ]);
    const second = await attempt({}, BRIEFLY);
    expect([second.records(), second.exitCode, complaints(second)]).toEqual([
      [],
      0,
      expect.stringContaining(bad.id),
    ]);
    server.fault = undefined;
    const mended = await sync();
    expect([idsOf(mended.records()), mended.warnings]).toEqual([[bad.id], []]);
  });

  test.each([
    ["messages_details", "history"],
    ["threads_details", "history"],
    ["messages_details", "expired history"],
  ])("a new one that always fails holds up no later mail (%s, %s)", async (stream, history) => {
    const { mailbox, server, attempt, sync } = await syncs([stream]);
    mailbox.fill(2);
    await sync();
    const [bad, ...later] = [mailbox.add(), mailbox.add(), mailbox.add()];
    if (history === "expired history") mailbox.expireHistory();
    server.fault = failing(bad.id, backendError);
    const first = await attempt({}, BRIEFLY);
    expect([idsOf(first.records()), first.exitCode]).toEqual([idsOf(later), 1]);
    expect(first.errors[0].message).toContain(bad.id);
    server.fault = undefined;
    expect(idsOf((await sync()).records())).toEqual([bad.id]);
    const idle = await sync();
    expect([idle.records(), idle.warnings]).toEqual([[], []]);
  });

  test("its deletion settles it", async () => {
    const { mailbox, server, attempt, sync } = await syncs();
    await sync();
    const bad = mailbox.add();
    server.fault = failing(bad.id, backendError);
    await attempt({}, BRIEFLY);
    mailbox.delete(bad.id);
    const run = await attempt({}, BRIEFLY);
    expect(run.records()).toMatchObject([{ id: bad.id, _ab_cdc_deleted_at: expect.any(String) }]);
    expect(complaints(run)).toBe("");
  });

  test("one at the edge of a window does not keep the window from being cut", async () => {
    const { mailbox, quirks, server, attempt } = await syncs();
    quirks.disorderMs = 0;
    const mails = mailbox.fill(12);
    const [bad] = mails.splice(4, 1);
    server.fault = failing(bad.id, backendError);
    const records = [];
    for (let left = 3; left > 0; left--)
      records.push(...(await attempt({ max_records_per_sync: 5 }, BRIEFLY)).records());
    expect(idsOf(records)).toEqual(idsOf(mails));
  });

  test("HTML that the converter throws on costs only the text", async () => {
    const { mailbox, sync } = await syncs();
    const html = '<ol type="I" start="10000"><li>Clause</li></ol>';
    const { id } = mailbox.add({ html, subject: "Contract" });
    mailbox.fill(3);
    const run = await sync();
    expect(run.records()).toHaveLength(4);
    expect(run.records().find((record) => record.id === id)).toMatchObject({
      html,
      subject: "Contract",
      text: null,
    });
    expect(run.warnings).toEqual([expect.stringMatching(`"text" of message ${id}`)]);
  });

  test("a body or a file that fails costs only itself, and comes later", async () => {
    const { mailbox, server, attempt, sync } = await syncs(["messages_details", "attachments"]);
    const long = mailbox.add({ html: `<p>${"é".repeat(60_000)}</p>`, subject: "Long" });
    const files = ["a.png", "b.png"].map((filename) => ({
      filename,
      mimeType: "image/png",
      bytes: Buffer.from(filename),
    }));
    const withFiles = mailbox.add({ files });
    let firstFile = "";
    server.fault = ({ path }) => {
      if (path.includes(`${withFiles.id}/attachments`)) firstFile ||= path;
      return path === firstFile || path.includes(`${long.id}/attachments`) ? backendError : undefined;
    };
    const first = await attempt({}, BRIEFLY);
    const longOf = (run) => run.records("messages_details").find(({ id }) => id === long.id);
    const namesOf = (run) => run.records("attachments").map(({ filename }) => filename);
    expect([longOf(first), namesOf(first)]).toMatchObject([{ subject: "Long", text: null }, ["b.png"]]);
    expect(first.errors).toHaveLength(2);
    server.fault = undefined;
    const mended = await sync();
    expect([longOf(mended).text, namesOf(mended)]).toEqual(["é".repeat(60_000), ["a.png", "b.png"]]);
  });
});

describe("one mailbox", () => {
  async function twoMailboxes(streams) {
    const gmail = await syncs(streams);
    const [mine, yours] = [gmail.mailbox.fill(5), gmail.addMailbox(YOU).fill(60)];
    gmail.actFor([ME, YOU]);
    const failMine = (answer, picks = () => true) => {
      gmail.server.fault = ({ path, headers }) =>
        gmail.accounts.grantOf(headers.authorization)?.user === ME && picks(path) ? answer : undefined;
    };
    return { ...gmail, mine, yours, failMine };
  }

  test.each([
    ["every get is forbidden", ({ failMine }) => failMine(forbidden, (path) => /messages\/\w+$/.test(path))],
    ["every request is forbidden", ({ failMine }) => failMine(forbidden)],
    ["every token is rejected", ({ failMine }) => failMine(googleErrors.invalidCredentials())],
    ["it lacks the scope", ({ failMine }) => failMine(googleErrors.missingScope())],
    [
      "it is restricted",
      ({ accounts }) => accounts.restricted.set(ME, tokenError(403, "access_denied", "Account restricted")),
    ],
    [
      "it is not delegated",
      ({ accounts }) => accounts.restricted.set(ME, tokenError(401, "unauthorized_client", "Unauthorized")),
    ],
  ])("where %s, it is named in a warning, and comes once it is back", async (_, spoil) => {
    const gmail = await twoMailboxes();
    spoil(gmail);
    const run = await gmail.sync();
    expect([idsOf(run.records()), complaints(run)]).toEqual([
      idsOf(gmail.yours),
      expect.stringContaining(ME),
    ]);
    gmail.server.fault = undefined;
    gmail.accounts.restricted.clear();
    const mended = await gmail.sync();
    expect([idsOf(mended.records()), mended.warnings]).toEqual([idsOf(gmail.mine), []]);
  });

  test("a large one whose every get is forbidden costs a few gets, one warning and next to no state", async () => {
    const { mailbox, saved, sync } = await syncs();
    const mails = mailbox.fill(700);
    mailbox.failures.set("gets", forbidden);
    for (const run of [await sync(), await sync()]) {
      expect([run.records(), run.warnings]).toEqual([
        [],
        [expect.stringMatching(/me@example.com.*suspended/)],
      ]);
      expect(run.units).toBeLessThan(300);
    }
    expect(JSON.stringify(saved.state).length).toBeLessThan(1000);
    mailbox.failures.clear();
    expect(idsOf((await sync()).records())).toEqual(idsOf(mails));
  });

  test("a run of forbidden mails does not pass for a suspended mailbox", async () => {
    const { mailbox, quirks, sync } = await syncs();
    quirks.disorderMs = 0;
    const mails = mailbox.fill(120);
    for (const { id } of mails.splice(0, 7)) mailbox.failures.set(id, forbidden);
    expect(idsOf((await sync()).records())).toEqual(idsOf(mails));
  });

  test("an odd answer to its profile is its own, even if it comes first", async () => {
    const { project, failMine, attempt, yours } = await twoMailboxes();
    project.latencyMs = 50;
    failMine(apiError(400, "unheardOf", "Odd"));
    const run = await attempt({}, BRIEFLY);
    expect([idsOf(run.records()), complaints(run)]).toEqual([idsOf(yours), expect.stringContaining(ME)]);
  });

  test("where no user can sign in, the config is blamed", async () => {
    const { accounts, config, attempt } = await twoMailboxes(["labels", "messages"]);
    config.credentials.service_account_info = accounts.createServiceAccount([]);
    expect((await attempt()).errors).toMatchObject([
      { failure_type: "config_error", message: expect.stringContaining("Domain-wide delegation") },
    ]);
  });
});

test("a label that fails costs only its own details", async () => {
  const { mailbox, server, attempt } = await syncs(["labels_details"]);
  const others = idsOf(mailbox.labels);
  server.fault = failing(mailbox.addLabel("Receipts"), backendError);
  const run = await attempt({}, BRIEFLY);
  expect([idsOf(run.records()), complaints(run)]).toEqual([
    others,
    expect.stringContaining("label Receipts"),
  ]);
});

test("listings and history that are too heavy are read in smaller pages", async () => {
  const { mailbox, server, sync } = await syncs(["messages", "threads"]);
  const old = mailbox.fill(300);
  server.fault = ({ query }) => (Number(query.get("maxResults")) > 130 ? backendError : undefined);
  const first = await sync();
  expect([idsOf(first.records("messages")), idsOf(first.records("threads"))]).toEqual([
    idsOf(old),
    idsOf(old),
  ]);
  const fresh = mailbox.fill(200, { at: Date.now(), everyMs: 1 });
  expect(idsOf((await sync()).records("messages"))).toEqual(idsOf(fresh));
});

test("odd entries in the history fail no page, and one without an id is quoted", async () => {
  const { mailbox, sync } = await syncs(["messages_details", "threads_details"]);
  await sync();
  const mails = [mailbox.add(), mailbox.add()];
  mailbox.history[0].messagesAdded = [{ message: { id: mails[0].id } }, { message: { threadId: "stray" } }];
  const run = await sync();
  for (const stream of ["messages_details", "threads_details"])
    expect(idsOf(run.records(stream))).toEqual(idsOf(mails));
  expect(run.warnings).toEqual([expect.stringContaining("stray")]);
});

test("a listed mail without an id is set aside, and comes once the listing names it", async () => {
  const { mailbox, attempt, sync } = await syncs(["messages_details", "threads_details"]);
  const [odd, ...others] = mailbox.fill(5);
  mailbox.withoutId.add(odd.id);
  const first = await attempt();
  expect([idsOf(first.records("messages_details")), first.errors[0].message]).toEqual([
    idsOf(others),
    expect.stringContaining(`without an id (thread ${odd.threadId})`),
  ]);
  mailbox.withoutId.clear();
  const mended = await sync();
  expect([idsOf(mended.records()), mended.warnings]).toEqual([[odd.id, odd.id], []]);
});

test("answers without their optional fields are enough, but a blank listing closes nothing", async () => {
  const { mailbox, quirks, server, attempt, sync, batches } = await syncs();
  const mails = mailbox.fill(7);
  server.fault = ({ path }) => (path.endsWith("/messages") ? { json: {} } : undefined);
  expect(complaints(await attempt({}, BRIEFLY))).toContain("listing is blank");
  server.fault = undefined;
  quirks.omitsOptionalFields = true;
  expect(idsOf((await batches(4)).flat())).toEqual(idsOf(mails));
  const fresh = [mailbox.add(), mailbox.add()];
  const [first, second] = mailbox.history.slice(-2);
  const history = [{ ...first, id: undefined }, second];
  server.failNext([{ json: { history } }], ({ path }) => path.endsWith("/history"));
  expect(idsOf((await sync()).records())).toEqual(idsOf(fresh));
  expect((await sync()).records()).toEqual([]);
});

test.each([
  ["fails", backendError],
  ["is blank", { json: {} }],
])(
  "while the history %s new mail comes by listing, and deletions follow once it works",
  async (_, answer) => {
    const { mailbox, attempt, sync } = await syncs();
    const [gone] = mailbox.fill(3);
    await sync();
    mailbox.failures.set("history", answer);
    mailbox.delete(gone.id);
    for (const exitCode of [1, 0]) {
      const fresh = [mailbox.add(), mailbox.add({ at: gone.at })];
      const run = await attempt({}, BRIEFLY);
      expect([idsOf(run.records()), run.exitCode, complaints(run)]).toEqual([
        idsOf(fresh),
        exitCode,
        expect.stringContaining(`the changes of ${ME}`),
      ]);
    }
    mailbox.failures.clear();
    const mended = await sync();
    expect([mended.records(), mended.warnings]).toMatchObject([
      [{ id: gone.id, _ab_cdc_deleted_at: expect.any(String) }],
      [],
    ]);
  },
);

test("a history that answers 404 even for the profile's own id is made up for by listing, with a warning", async () => {
  const { mailbox, sync } = await syncs(["messages_details", "label_changes"]);
  mailbox.failures.set("history", googleErrors.notFound());
  mailbox.fill(3);
  await sync();
  const fresh = mailbox.add();
  for (const expected of [[fresh.id], []]) {
    const run = await sync();
    expect([idsOf(run.records()), complaints(run)]).toEqual([
      expected,
      expect.stringContaining("listing it again"),
    ]);
  }
});
