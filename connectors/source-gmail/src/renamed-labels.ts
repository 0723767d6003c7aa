// A label that the config gives by name may be renamed in Gmail, where its id stays.
import { renamedWarning, type SourceContext } from "@gapless/core";
import type { Label } from "./answers.ts";
import type { Config } from "./config.ts";
import { dependenciesOf, searchName } from "./query.ts";

interface Labelled {
  context: SourceContext;
  config: Config;
  mailbox: string;
  labels: readonly Label[];
}

export interface FormerLabels {
  knows(typed: string): boolean;
  /** The labels that a name has matched before and does not match now. */
  idsOf(typed: string, matching: readonly string[]): string[];
}

/** For `label_ids`, whose labels are then still read. */
export function followLabels({ context, config, mailbox, labels }: Labelled): FormerLabels {
  const followed = context.followNames(`label_ids of ${mailbox}`, config.label_ids);
  return {
    knows: (typed) => followed.knows(typed),
    idsOf(typed, matching) {
      const renamed = among(labels, followed.formerIds(typed, matching));
      if (renamed.length > 0) context.warn(renamedWarning("label_ids", typed, renamed.map(nameOf)));
      return renamed.map(({ id }) => id);
    },
  };
}

/** Only Gmail reads a query, so a label in one cannot be followed. Each that is lost gets a warning, by its old name. */
export function lostToQuery({ context, config, mailbox, labels }: Labelled): Map<string, string> {
  const { labelNames } = dependenciesOf(config.query);
  const followed = context.followNames(`query of ${mailbox}`, labelNames);
  const lost = new Map<string, string>();
  for (const typed of labelNames) {
    const matching = labels.flatMap(({ id, name }) =>
      id !== name && searchName(name ?? "") === typed ? id : [],
    );
    const names = among(labels, followed.formerIds(typed, matching)).map(nameOf).join(", ");
    if (names && matching.length === 0)
      lost.set(
        typed,
        `The query names the label "${typed}", which in ${mailbox} is now ${names}. Put the new name in the query.`,
      );
  }
  return lost;
}

function among(labels: readonly Label[], ids: readonly string[]): Label[] {
  return labels.filter(({ id }) => ids.includes(id));
}

function nameOf({ id, name }: Label): string {
  return name ?? id;
}
