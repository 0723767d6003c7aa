// The promise of `forget`, for each source with all of its streams and files.
import { join } from "node:path";
import { runConnector, scratchFolder } from "@gapless/testkit";
import { expect, test } from "vitest";
import { machine } from "../fixture.ts";
import { ABOUT, ACCOUNTS, type Account, THEIRS } from "./accounts.ts";
import { contentsOf, type Piece } from "./contents.ts";

const holding = (pieces: Piece[], words: string[]) =>
  pieces.filter(({ text }) => words.some((word) => text.includes(word.toLowerCase())));
const pathsOf = (pieces: Piece[]) => [...new Set(pieces.map(({ path }) => path))];

async function archiveOf({ standIn, settings, write }: Account, name: string) {
  const cache = scratchFolder();
  const here = machine({ ...standIn.env, GAPLESS_CACHE_DIR: cache });
  const config = { ...standIn.config, ...settings.config };
  const { source = name } = settings;
  const { messages } = await runConnector(`source-${source}`, "discover", { config, env: standIn.env });
  const catalog = messages.find((message) => message.catalog).catalog.streams;
  here.write("a.yaml", { ...settings, source, config, streams: catalog.map(({ name }) => name), to: "out" });
  const words: string[] = [];
  let time = 0;
  return {
    ...here,
    /** All that others have written so far. */
    words,
    incremental: catalog.filter(({ is_resumable }) => is_resumable).map(({ name }) => name),
    write(isFirst = false) {
      // Later rounds lie just before the next sync. Notion's pages would not have settled there, so it gets old ones.
      const isOld = isFirst || name === "notion";
      time = isOld ? Math.max(time, Date.now() - 7_200_000) : Date.now();
      const at = () => (time += isOld ? 60_000 : 1);
      write({ at, word: () => words[words.push(`heron${words.length}x`) - 1] });
    },
    async sync(...flags: string[]) {
      const summary = await here.json("sync", "a.yaml", ...flags);
      expect(summary).toMatchObject({ outcome: "succeeded", warnings: [], errors: [] });
      return summary;
    },
    async fillCache() {
      expect(await here.run("search", words[0], "a.yaml")).toMatchObject({ code: 0 });
      expect(await here.run("query", "a.yaml", "FROM all_messages")).toMatchObject({ code: 0 });
    },
    stored: () => contentsOf(join(here.folder, "out")),
    cached: () => contentsOf(cache),
  };
}

test.for(Object.keys(ACCOUNTS))(
  "%s: an erased person is gone and stays gone",
  { timeout: 240_000 },
  async (name, context) => {
    const account: Account = await ACCOUNTS[name]();
    context.onTestFinished(account.standIn.close);
    const { person, names, fetched } = account;
    const archive = await archiveOf(account, name);

    async function expectGone(when: string, { withMentions = false } = {}) {
      const [stored, cached] = [await archive.stored(), await archive.cached()];
      const gone = withMentions ? [THEIRS, ABOUT, ...names] : [THEIRS];
      expect(pathsOf(holding([...stored, ...cached], gone)), `what is theirs, ${when}`).toEqual([]);
      // Their name is left only where someone else wrote to or about them.
      const naming = holding(stored, names).filter(({ text }) => !text.includes(ABOUT));
      expect(
        naming.map(({ path, text }) => [path, text.split("\n")[0]]),
        `their names, ${when}`,
      ).toEqual([]);
      const lost = archive.words.filter((word) => holding(stored, [word]).length === 0);
      expect(lost, `others' words that are lost, ${when}`).toEqual([]);
      expect(
        fetched.filter((file) => gone.some((word) => file.includes(word))),
        `fetched, ${when}`,
      ).toEqual([]);
      return stored;
    }

    archive.write(true);
    await archive.sync();
    await archive.fillCache();
    const before = await archive.stored();
    for (const pieces of [before, await archive.cached()]) expect(holding(pieces, [THEIRS])).not.toEqual([]);
    expect(fetched.join()).toContain(THEIRS);
    fetched.length = 0;

    const erased = await archive.json("forget", "a.yaml", "--person", person, "--yes");
    expect(erased).toMatchObject({ outcome: "succeeded", warnings: [], errors: [] });
    expect(erased.streams.some(({ mentions }) => mentions > 0)).toBe(true);
    const after = new Set((await expectGone("after forget")).map(({ text }) => text));
    const theirs = new Set(holding(before, [THEIRS, ...names]));
    const others = holding(before, [...archive.words, ABOUT]).filter(
      (piece) => piece.isRow && !theirs.has(piece),
    );
    expect(others).not.toEqual([]);
    expect(others.filter(({ text }) => !after.has(text))).toEqual([]);
    const mentionsIn = (pieces: Piece[]) => holding(pieces, [ABOUT]).filter(({ isRow }) => isRow).length;
    expect(mentionsIn(await archive.stored())).toBe(mentionsIn(before));
    expect(await archive.json("verify", "a.yaml", "--deep")).toMatchObject({ outcome: "sound" });

    const { streams } = await archive.sync();
    expect(streams.filter(({ name, records }) => records > 0 && archive.incremental.includes(name))).toEqual(
      [],
    );
    archive.write();
    await archive.sync();
    await expectGone("after they wrote more");
    await archive.sync("--reread");
    await archive.fillCache();
    await expectGone("after --reread");

    const withMentions = await archive.json("forget", "a.yaml", "--person", person, "--mentions", "--yes");
    expect(withMentions).toMatchObject({ outcome: "succeeded", errors: [] });
    fetched.length = 0;
    await expectGone("after --mentions", { withMentions: true });
    archive.write();
    await archive.sync("--reread");
    await archive.fillCache();
    await expectGone("after more mentions", { withMentions: true });
    expect(await archive.json("verify", "a.yaml", "--deep")).toMatchObject({ outcome: "sound" });
  },
);
