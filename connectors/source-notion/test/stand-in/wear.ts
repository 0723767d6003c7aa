// The switches that make the workspace old and partly broken.
import type { Random } from "@gapless/testkit";
import type { NotionStandIn } from "./index.ts";

/** Ugly for good, but no reason to lose anything. */
export function turnOnQuirks({ workspace, quirks }: NotionStandIn): void {
  quirks.warnsOfCapEarly = true;
  for (const [index, id] of [...workspace.pages.keys()].entries())
    if (index % 200 === 0) quirks.partial.add(id);
}

/** Makes a table, a few pages and all heavy queries fail, until the result is called. */
export function breakParts({ workspace, quirks }: NotionStandIn, random: Random): () => void {
  const broken = [random.pick([...quirks.partial]), random.pick([...quirks.partial])];
  if (random.below(2) === 0) broken.push(random.pick([...workspace.dataSources.keys()]));
  for (const id of broken) quirks.failing.add(id);
  quirks.slowAbovePageSize = 50;
  return () => {
    quirks.failing.clear();
    quirks.slowAbovePageSize = Infinity;
  };
}
