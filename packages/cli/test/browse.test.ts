// What `browse` and `search` make of strangers' words and files, and whom `browse` answers.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { browsing, MARKUP, strangersMachine, TERMINAL_CODES } from "./strangers.ts";

let [here, address] = [{}, ""];

beforeAll(async () => {
  here = await strangersMachine("http://127.0.0.1:9");
  const browse = await browsing(here, "slack.yaml", "gmail.yaml", "--port", "0");
  address = browse.address;
  return async () => expect((await browse.stop()).code).toBe(0);
});

const ask = async (question, values) =>
  (await fetch(`${address}api/${question}?${new URLSearchParams(values)}`)).json();
const timelineOf = async (name, values = {}) => {
  const { items } = await ask("conversations", { archive: 0, filter: name });
  return ask("timeline", { archive: 0, conversation: items[0].id, ...values });
};

test("it answers only reads, for its own host, at the printed address", async () => {
  const { port, pathname, hostname } = new URL(address);
  const statusOf = async (path, further = {}) => {
    const [response] = await once(request({ host: hostname, port, path, ...further }).end(), "response");
    const body = await text(response);
    if (response.statusCode !== 200) expect(body).not.toContain(pathname.slice(1, -1));
    return response.statusCode;
  };
  expect([hostname, pathname]).toEqual(["127.0.0.1", expect.stringMatching(/^\/\w{36}\/$/)]);
  expect([await statusOf(pathname), await statusOf(`${pathname}api/sources`)]).toEqual([200, 200]);
  for (const path of [
    "/",
    "/api/sources",
    "/page.js",
    `${pathname.slice(0, -2)}/`,
    `${pathname}../`,
    `http://other.example${pathname}`,
    "//",
  ])
    expect([path, await statusOf(path)]).toEqual([path, 403]);
  for (const host of [`other.example:${port}`, `127.0.0.1.other.example:${port}`, "127.0.0.1:1"])
    expect(await statusOf(pathname, { headers: { host } })).toBe(403);
  expect(await statusOf(pathname, { method: "POST" })).toBe(405);
  for (const path of [
    "program.js",
    "..%2Fprogram.js",
    "api/constructor",
    "api/timeline?archive=length",
    "file?archive=0&id=../../slack.yaml",
  ])
    expect([path, await statusOf(pathname + path)]).toEqual([path, 404]);
});

test.runIf(process.platform === "linux")("it listens on loopback alone", () => {
  const port = Number(new URL(address).port).toString(16).toUpperCase().padStart(4, "0");
  const listening = new RegExp(String.raw`(\w+):${port} 0+:0000 0A`, "g");
  expect(Array.from(readFileSync("/proc/net/tcp", "utf8").matchAll(listening), ([, host]) => host)).toEqual([
    "0100007F",
  ]);
});

test("a port that is taken, or is none, is refused with the fix", async () => {
  const taken = await here.run("browse", "slack.yaml", "--port", new URL(address).port);
  expect([taken.code, taken.stderr]).toEqual([
    1,
    expect.stringMatching(/is taken. Give another with --port/),
  ]);
  expect((await here.run("browse", "slack.yaml", "--port", "65536")).stderr).toContain("from 0 to 65535");
});

test("only a picture is served as one, and no link has a script's scheme", async () => {
  const { entries } = await timelineOf("odd");
  expect(entries[0].blocks[0].spans).toContainEqual({ text: "a link" });
  const served = await Array.fromAsync(
    entries.flatMap(({ files }) => files),
    async (file) => {
      const { headers } = await fetch(address + file.address);
      expect([headers.get("content-security-policy"), headers.get("x-content-type-options")]).toEqual([
        expect.stringMatching(/^sandbox;/),
        "nosniff",
      ]);
      return `${headers.get("content-type")} ${headers.get("content-disposition")}`;
    },
  );
  expect(served).toEqual([
    "application/octet-stream attachment; filename*=UTF-8''page.html",
    "application/octet-stream attachment; filename*=UTF-8''drawing.svg",
    "application/octet-stream attachment; filename*=UTF-8''posing%22__.png",
    "image/png inline; filename*=UTF-8''chart.png",
  ]);
});

test("a timeline and the overview have the gap that status has", async () => {
  const { streams } = await here.json("status", "slack.yaml");
  const [{ from, to }] = streams
    .find(({ name }) => name === "threads")
    .partitions.find(({ name }) => name === "#busy").gaps;
  const gaps = [{ from: Date.parse(from), to: Date.parse(to) }];
  expect((await timelineOf("busy")).gaps).toEqual(gaps);
  const [slack] = await ask("overview");
  expect(slack.streams.find(({ name }) => name === "threads")).toMatchObject({
    complete: 3,
    total: 4,
    rows: [{ gaps }, {}, {}, {}],
  });
});

test("search prints markup and terminal codes as text, and keeps them exact in JSON", async () => {
  const plain = await here.run("search", "-hostile", "slack.yaml", "gmail.yaml");
  const json = await here.run("search", "--json", "hostile", "slack.yaml");
  for (const { stdout } of [plain, json]) expect(stdout).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  expect(plain.stdout).toContain(`gmail: ${MARKUP}`);
  expect(JSON.parse(json.stdout)).toEqual({
    source: "slack",
    conversation: "odd",
    author: `<b>Stranger</b>${TERMINAL_CODES}`,
    time: expect.stringMatching(/^20\d\d-.*Z$/),
    text: `hostile ${MARKUP} a link ${TERMINAL_CODES}`,
    url: expect.stringContaining("https://slack.com/archives/"),
  });
});

test("search prints the newest 20 hits and says so, and as JSON all", async () => {
  const { stdout, stderr } = await here.run("search", "note", "slack.yaml");
  expect([stdout.match(/note \d+/g), stderr]).toEqual([
    Array.from({ length: 20 }, (_, at) => `note ${699 - at}`),
    "These are the newest 20 hits. Add --limit for more.\n",
  ]);
  expect((await here.run("search", "note", "slack.yaml", "--json")).stdout.match(/\n/g)).toHaveLength(700);
});
