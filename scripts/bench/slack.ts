// Slack beside Airbyte's connector, and as its input grows.
import { rmSync } from "node:fs";
import {
  chatter,
  populate,
  type SlackStandIn,
  startSlack,
} from "../../connectors/source-slack/test/stand-in/index.ts";
import { catalogOf, daysAgo, seeded } from "../../packages/testkit/src/index.ts";
import { airbytePeer } from "./airbyte-peer.ts";
import {
  expectCount,
  fileFlags,
  growthRows,
  type Measurement,
  measure,
  messagesIn,
  ours,
  type Program,
  type Row,
  sideBySide,
  whole,
} from "./measure.ts";

const STREAMS = ["channel_messages"];
const MOST_MB = 400;
const SMALL_HEAP = "--max-old-space-size=128";

async function workspace(messages: number, channels: number): Promise<SlackStandIn> {
  const slack = await startSlack();
  populate(slack.workspace, { messages, channels, threaded: 0 });
  return slack;
}

async function readAll(program: Program, expected: number): Promise<Measurement> {
  const result = await measure(program);
  const keys = new Set<string>();
  for await (const { record } of messagesIn(result.output))
    if (record) keys.add(`${record.data.channel_id} ${record.data.ts}`);
  expectCount("The output", keys.size, expected);
  rmSync(result.output);
  return result;
}

function readOurs(
  { config, env }: SlackStandIn,
  expected: number,
  streams: string[] = STREAMS,
  nodeFlags: string[] = [],
): Promise<Measurement> {
  const flags = fileFlags({ config, catalog: catalogOf(streams) });
  return readAll({ command: [...ours("source-slack", nodeFlags), "read", ...flags], env }, expected);
}

export async function slackBesideAirbyte(runs: number, scale: number): Promise<Row[]> {
  const count = 200_000 * scale;
  const slack = await workspace(count, 20);
  const peer = await airbytePeer("slack", slack.server.url);
  const start_date = `${new Date(daysAgo(740)).toISOString().slice(0, 19)}Z`;
  const config = { ...slack.config, start_date, lookback_window: 0, join_channels: false };
  const catalog = await peer.catalog(config, STREAMS);
  const readPeer = (settings: object) => (): Promise<Measurement> =>
    readAll(peer.program("read", ...fileFlags({ config: { ...config, ...settings }, catalog })), count);
  const read = await sideBySide(runs, {
    gapless: () => readOurs(slack, count),
    "Airbyte, defaults": readPeer({}),
    "Airbyte, 10 workers": readPeer({ num_workers: 10 }),
  });
  const spec = await sideBySide(runs * 2 + 1, {
    gapless: () => measure({ command: [...ours("source-slack"), "spec"] }),
    airbyte: () => measure(peer.program("spec")),
  });
  await slack.close();

  const { gapless, ...peers } = read;
  return [
    ...Object.entries(peers).map(
      ([name, other]): Row => ({
        work: `Slack, ${whole(count)} messages: records/s`,
        gapless: `${whole(count / gapless.seconds)} (stand-in ${whole(gapless.standInLoad * 100)}% busy)`,
        other: `${name}: ${whole(count / other.seconds)}`,
        ratio: other.seconds / gapless.seconds,
        bar: { atLeast: 15 },
      }),
    ),
    {
      work: "Slack's `spec`: ms",
      gapless: whole(spec.gapless.seconds * 1000),
      other: `Airbyte: ${whole(spec.airbyte.seconds * 1000)}`,
      ratio: spec.gapless.seconds / spec.airbyte.seconds,
      bar: { atMost: 0.25 },
    },
  ];
}

export async function slackGrowth(runs: number, scale: number): Promise<Row[]> {
  async function grow(
    messages: number,
    channels: number,
    moreChannels: number,
  ): Promise<Record<"small" | "large", Omit<Measurement, "output">>> {
    const [small, large] = [
      await workspace(messages, channels),
      await workspace(messages * 10, moreChannels),
    ];
    const result = await sideBySide(runs, {
      small: () => readOurs(small, messages),
      large: () => readOurs(large, messages * 10),
    });
    await Promise.all([small.close(), large.close()]);
    return result;
  }
  const [messages, channels] = [100_000 * scale, 1000 * scale];
  return [
    ...growthRows(`Slack, ${whole(messages * 10)} messages`, await grow(messages, 20, 20)),
    ...growthRows(
      `Slack, ${whole(channels * 10)} channels`,
      await grow(channels * 10, channels, channels * 10),
    ).slice(0, 1),
  ];
}

export async function slackMemory(runs: number, scale: number): Promise<Row[]> {
  async function rowsOf(work: string, slack: SlackStandIn, stream: string, records: number): Promise<Row[]> {
    const { usual } = await sideBySide(runs, { usual: () => readOurs(slack, records, [stream]) });
    // Running out of heap is a result to show, not a reason to end the benchmark.
    const small = await readOurs(slack, records, [stream], [SMALL_HEAP]).catch((error: unknown) =>
      console.error(error),
    );
    await slack.close();
    return [
      {
        work: `${work}: peak MB`,
        gapless: `${whole(usual.peakMb)} (${usual.seconds.toFixed(1)} s)`,
        other: `the limit: ${MOST_MB}`,
        ratio: usual.peakMb / MOST_MB,
        bar: { atMost: 1 },
      },
      {
        work: `The same with \`${SMALL_HEAP}\`: records`,
        gapless: small ? `${whole(records)} (${small.seconds.toFixed(1)} s)` : "failed",
        other: `all: ${whole(records)}`,
        ratio: small ? 1 : 0,
        bar: { atLeast: 1 },
      },
    ];
  }

  async function withThread(replies: number): Promise<SlackStandIn> {
    const slack = await startSlack();
    const channel = slack.workspace.addChannel("general");
    const random = seeded(1);
    channel.fillThread(
      channel.post("Ask anything here", daysAgo(30)),
      replies,
      () => chatter(random),
      daysAgo(29),
    );
    return slack;
  }

  const [messages, replies] = [Math.ceil(1_000_000 * scale), Math.ceil(500_000 * scale)];
  return [
    ...(await rowsOf(
      `Slack, ${whole(messages)} messages`,
      await workspace(messages, 20),
      "channel_messages",
      messages,
    )),
    ...(await rowsOf(
      `Slack, one thread of ${whole(replies)} replies`,
      await withThread(replies),
      "threads",
      replies + 1,
    )),
  ];
}
