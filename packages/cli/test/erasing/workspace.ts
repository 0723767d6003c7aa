// A Slack workspace in which one person is to be erased, synced twice so that there are versions and several parts.
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import type { TestContext } from "vitest";
import { startSlack } from "../../../../connectors/source-slack/test/stand-in/index.ts";
import { machine } from "../fixture.ts";

export const LEAVER = "leaver@example.com";
/** It is in all that they wrote, and sorts first, so that it is the lower bound of its column. */
export const THEIR_WORD = "aardvark";
export const OTHERS_TEXTS = ["Liked by all", "Due on Friday", "An answer"];

export async function workspaceWithLeaver({ onTestFinished }: TestContext, connection = {}, env = {}) {
  const slack = await startSlack();
  onTestFinished(slack.close);
  const { workspace } = slack;
  const [stayer, leaver] = ["stayer", "leaver"].map((name) => workspace.addUser(name));
  const channel = workspace.addChannel("general");
  const at = (minutes: number) => Date.now() - minutes * 60_000;
  const post = (text: string, minutes: number, user: string, more = {}) =>
    channel.post(text, at(minutes), { user, ...more });

  post("Liked by all", 90, stayer, { reactions: [{ name: "eyes", count: 2, users: [leaver, stayer] }] });
  const [edited, deleted] = ["Due on Monday", "Regretted"].map((text, index) =>
    post(text, 80 - index, stayer),
  );
  const theirs = post(`${THEIR_WORD} asks`, 70, leaver);
  channel.reply(theirs, "An answer", at(69), { user: stayer });
  for (const [user, name] of [
    [leaver, THEIR_WORD],
    [stayer, "plan"],
  ]) {
    const file = Object.assign(workspace.addFile(`${name}.txt`, at(60)), { user });
    workspace.share(file, channel, at(60)).user = user;
  }

  const cache = scratchFolder();
  const here = machine({ ...slack.env, GAPLESS_CACHE_DIR: cache, ...env });
  const file = {
    source: "slack",
    config: { ...slack.config, track_changes: true },
    streams: ["users", "threads"],
    files: true,
    to: "out",
    ...connection,
  };
  here.write("slack.yaml", file);
  async function sync() {
    const { code, stderr } = await here.run("sync", "slack.yaml", "--strict");
    if (code !== 0) throw new Error(stderr);
  }
  await sync();
  channel.edit(edited, "Due on Friday");
  channel.edit(theirs, `${THEIR_WORD} asks again`);
  channel.delete(deleted);
  await sync();
  const forget = (...more: string[]) => here.run("forget", "slack.yaml", "--person", LEAVER, ...more);
  return {
    ...here,
    slack,
    channel,
    stayer,
    leaver,
    file,
    cache,
    sync,
    forget,
    out: join(here.folder, "out"),
  };
}

/** The paths of those pieces that show the person. */
export function tracesIn(pieces: { path: string; text: string }[], leaver: string): string[] {
  const signs = [LEAVER, THEIR_WORD, leaver.toLowerCase()];
  return [
    ...new Set(
      pieces.filter(({ text }) => signs.some((sign) => text.includes(sign))).map(({ path }) => path),
    ),
  ];
}
