import { daysAgo } from "@gapless/testkit";
import { conformance } from "@gapless/testkit/conformance";
import { populate, startNotion } from "./stand-in/index.ts";

conformance({
  connector: "source-notion",
  batched: "pages",
  async start() {
    const notion = await startNotion();
    populate(notion.workspace, 400);
    return notion;
  },
  trials: {
    partition: ({ workspace }) => ({ id: [...workspace.dataSources.keys()][0], name: "Tasks" }),
    item: ({ workspace }) => ({ stream: "blocks", id: [...workspace.pages.keys()][71] }),
    parent: ({ workspace }) => ({
      stream: "databases",
      id: workspace.addDataSource("Notes", daysAgo(9)).parent.database_id,
    }),
    changes({ workspace }, count) {
      const pages = Array.from({ length: count }, (_, index) =>
        workspace.addPage("Draft", daysAgo(9) + index * 60_000),
      );
      return (mark) => {
        for (const page of pages) workspace.edit(page, mark);
      };
    },
  },
  refusedConfig: () => ({ credentials: { auth_type: "token", token: "ntn_a_wrong_token" } }),
});
