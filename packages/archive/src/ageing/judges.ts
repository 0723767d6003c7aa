// Reads an archive to find what has aged out of it.
import type { Archive } from "../archive.ts";
import type { Judges, StoredRecord } from "../erase/judge.ts";
import { eachRecord } from "../erase/records.ts";
import { isIncremental, labelOf } from "../streams.ts";
import type { Ages } from "./ages.ts";
import { StreamJudge } from "./stream-judge.ts";
import { Things } from "./things.ts";

export interface Ageing {
  /** Only for the streams that hold something old. */
  judges: Judges;
  /** For every stream that ages. After a kill, one may hold nothing old and still have files to clear away. */
  allJudges: Judges;
  /** By stream: the records that stay because their time cannot be read. */
  undated: Map<string, number>;
  /** The incremental streams of which the source declares nothing. They stay whole. */
  undeclared: string[];
}

export async function surveyAges(archive: Archive, ages: Ages, olderThan: number): Promise<Ageing> {
  const streams = archive.schemas.content.streams
    .map(({ stream }) => stream)
    .filter(isIncremental)
    .map((stream) => ({ stream, name: labelOf(stream), declared: ages[labelOf(stream)] }));
  const things = new Things(new Set(streams.flatMap(({ declared }) => Object.keys(declared?.part_of ?? {}))));
  const all = streams.flatMap(({ stream, name, declared }) =>
    declared && declared.stays !== "always"
      ? [
          {
            name,
            judge: new StreamJudge(stream, declared, things, olderThan),
            isPart: Object.keys(declared.part_of).length > 0,
          },
        ]
      : [],
  );
  // A table's earlier snapshots may hold what its present one has lost.
  const read = (name: string, visit: (record: StoredRecord) => void): Promise<void> =>
    eachRecord(archive, name, visit, { withHistory: true });
  for (const { name, judge } of all) {
    const [learns, weighs] = [judge.hasToLearn, !judge.dependsOnOthers];
    if (!learns && !weighs) continue;
    await read(name, (record) => {
      if (learns) judge.learn(record);
      if (weighs) judge.weigh(record);
    });
  }
  for (const { name, judge } of all) {
    if (judge.dependsOnOthers) await read(name, (record) => judge.weigh(record));
    judge.settle();
  }
  // Parts go first: after a kill, they could no longer be dated by a whole that had gone.
  const inOrder = all
    .toSorted((a, b) => Number(b.isPart) - Number(a.isPart))
    .map(({ name, judge }) => [name, judge] as const);
  return {
    judges: new Map(inOrder.filter(([, judge]) => judge.hasOld)),
    allJudges: new Map(inOrder),
    undated: new Map(all.flatMap(({ name, judge }) => (judge.undated > 0 ? [[name, judge.undated]] : []))),
    undeclared: streams.filter(({ declared }) => !declared).map(({ name }) => name),
  };
}
