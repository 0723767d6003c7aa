import { randomUUID } from "node:crypto";
import type { ConfiguredStream } from "@gapless/core";
import { splitBucketPath } from "@gapless/storage";
import {
  DEFAULT_FILE_NAME,
  DEFAULT_PATH,
  familyOf,
  isUniquePerRun,
  type KeyFamily,
  type KeyPattern,
  keyOf,
  lastingFolder,
  parsePattern,
  type Run,
  STREAM_NAME,
} from "./patterns.ts";
import { FILES_FOLDER, keyNames, type StreamName } from "./stream-names.ts";

/** Where one stream's objects go, and how to know them again. */
export interface Layout {
  /** `copy` counts the times that the key was found taken. */
  key(part: number, copy: number): string;
  /** This run's keys, where an earlier run may have used some of them. */
  reused: KeyFamily | undefined;
  /** The keys of every run. */
  all: KeyFamily;
  /** For the files that records point to. It is the same in every run, and ends in a slash. */
  filesFolder: string;
  /** Tells this stream from any other. */
  identity: string;
  /** How far a key in `all` shows that its object belongs to this stream. */
  keysAre: "distinct" | "ambiguous" | "shared";
}

/** The fields of a config that decide the keys. */
interface Naming {
  gcs_bucket_path?: string | undefined;
  gcs_path_format: string;
  file_name_pattern: string;
}

export function patternOf({ gcs_bucket_path = "", gcs_path_format, file_name_pattern }: Naming): KeyPattern {
  return parsePattern(splitBucketPath(gcs_bucket_path).variablePart + gcs_path_format, file_name_pattern);
}

export function layOut<Stream extends Pick<ConfiguredStream, "sync_id"> & { stream: StreamName }>(
  streams: readonly Stream[],
  pattern: KeyPattern,
  extension: string,
  startedAt: Date,
): Map<Stream, Layout> {
  const uuid = randomUUID();
  const names = keyNames(streams.map(({ stream }) => stream));
  const usual = parsePattern(DEFAULT_PATH, DEFAULT_FILE_NAME);
  const isUsual = usual.length === pattern.length && usual.every((piece, index) => piece === pattern[index]);

  return new Map(
    streams.map((configured): [Stream, Layout] => {
      const { namespace, stream, identity, isRenamed } = names(configured.stream);
      const run: Run = { namespace, stream, syncId: configured.sync_id ?? 0, startedAt, uuid, extension };
      const layout: Layout = {
        key: (part, copy) => withCopyNumber(keyOf(pattern, run, part), copy, extension),
        reused: isUniquePerRun(pattern) ? undefined : familyOf(pattern, run, "this"),
        all: familyOf(pattern, run, "any"),
        filesFolder: lastingFolder(pattern, run) + FILES_FOLDER,
        identity,
        keysAre: !pattern.includes(STREAM_NAME) ? "shared" : isUsual && !isRenamed ? "distinct" : "ambiguous",
      };
      return [configured, layout];
    }),
  );
}

/** The number goes before the extension, so that a wildcard such as `*.csv` still finds the file. */
function withCopyNumber(key: string, copy: number, extension: string): string {
  if (copy === 0) return key;
  return key.endsWith(extension)
    ? `${key.slice(0, -extension.length)}-${copy}${extension}`
    : `${key}-${copy}`;
}
