// The requests of a sync after one edit, beside Airbyte's connector.
import { populate, startNotion } from "../../connectors/source-notion/test/stand-in/index.ts";
import { catalogOf, daysAgo, latestStates, type StateBody } from "../../packages/testkit/src/index.ts";
import { airbytePeer } from "./airbyte-peer.ts";
import {
  expectCount,
  fileFlags,
  measure,
  messagesIn,
  ours,
  type Program,
  type Row,
  whole,
} from "./measure.ts";

const STREAMS = ["pages", "blocks"];

export async function notionBesideAirbyte(_runs: number, scale: number): Promise<Row[]> {
  const notion = await startNotion();
  const { workspace, server } = notion;
  // The peer stops reading blocks once it has met 30 that have children, so no page here has any.
  const pages = populate(workspace, 1000 * scale, 0);
  const peer = await airbytePeer("notion", server.url);
  const config = {
    credentials: notion.config.credentials,
    start_date: new Date(daysAgo(700)).toISOString().replace(/\.\d+/, ".000"),
  };
  const catalog = await peer.catalog(config, STREAMS);
  const sides = [
    (state: StateBody[]): Program => ({
      command: [
        ...ours("source-notion"),
        "read",
        ...fileFlags({ config: notion.config, catalog: catalogOf(STREAMS), state }),
      ],
      env: notion.env,
    }),
    (state: StateBody[]): Program => peer.program("read", ...fileFlags({ config, catalog, state })),
  ];

  async function sync(
    program: Program,
  ): Promise<{ requests: number; ids: Set<unknown>; state: StateBody[] }> {
    server.requests.length = 0;
    const messages = await Array.fromAsync(messagesIn((await measure(program)).output));
    return {
      requests: server.requests.length,
      ids: new Set(messages.flatMap(({ record }) => record?.data.id ?? [])),
      state: latestStates(messages.flatMap(({ state }) => state ?? [])),
    };
  }

  const states: StateBody[][] = [];
  for (const side of sides) {
    const { ids, state } = await sync(side([]));
    expectCount("The first sync", ids.size, pages.length + [...workspace.children.values()].flat().length);
    states.push(state);
  }
  const edited = pages[Math.floor(pages.length / 2) + 1];
  if (!edited) throw new Error("There is no page to edit.");
  workspace.edit(edited, "Edited");
  const changed = [edited.id, workspace.addBlock(edited, "A new paragraph").id];
  const requests: number[] = [];
  for (const [index, side] of sides.entries()) {
    const second = await sync(side(states[index] ?? []));
    expectCount("The sync after the edit", changed.filter((id) => second.ids.has(id)).length, changed.length);
    requests.push(second.requests);
  }
  await notion.close();
  const [gapless = 0, airbyte = 0] = requests;
  const work = `Notion, after one edit in ${whole(pages.length)} pages: requests`;
  return [
    {
      work,
      gapless: whole(gapless),
      other: `Airbyte: ${whole(airbyte)}`,
      ratio: gapless / airbyte,
      bar: { atMost: 0.05 },
    },
  ];
}
