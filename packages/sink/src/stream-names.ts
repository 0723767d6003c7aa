import { createHash } from "node:crypto";

/** File systems allow 255 bytes, and a pattern may put more beside the name. */
const LONGEST_NAME = 180;

/** In a stream's folder, for the files that its records point to. */
export const FILES_FOLDER = "_files/";

export function shortDigest(text: string, digits = 12): string {
  return createHash("sha256").update(text).digest("hex").slice(0, digits);
}

/** A stream's or a namespace's name as keys have it: Airbyte's rule, and no way out of the destination's path. */
export function keyName(name: string): string {
  const plain = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^A-Za-z0-9/!_.*'()&$@=;:+,?-]/gu, "_");
  const short = plain.length > LONGEST_NAME ? `${plain.slice(0, LONGEST_NAME)}_${shortDigest(name)}` : plain;
  const folders = short.split("/").filter((folder) => folder !== "");
  return folders.map((folder) => folder.replace(/^\.+/, (dots) => "_".repeat(dots.length))).join("/") || "_";
}

export interface StreamName {
  name: string;
  namespace?: string | null | undefined;
}

export interface KeyNames {
  namespace: string;
  stream: string;
  /** Under the default path format. */
  folder: string;
  /** Tells this stream from any other. */
  identity: string;
  isRenamed: boolean;
}

/** How keys spell each of the streams of one run. */
export function keyNames(streams: readonly StreamName[]): (stream: StreamName) => KeyNames {
  const byFolder = Map.groupBy(streams, ({ name, namespace }) => streamFolder(name, namespace));
  return (given) => {
    const [name, space] = [given.name, given.namespace ?? ""];
    const [stream, namespace] = [keyName(name), space && keyName(space)];
    const identity = shortDigest(JSON.stringify([space, name]));
    const isRenamed = stream !== name || namespace !== space || `${space}${name}`.includes("/");
    const folder = streamFolder(name, space);
    // Names in other scripts all become underscores, and their records must not mix.
    const hasRival = isRenamed && byFolder.get(folder)?.length !== 1;
    const suffix = hasRival ? `_${identity}` : "";
    return { namespace, stream: stream + suffix, folder: folder + suffix, identity, isRenamed };
  };
}

/** Where a stream's files are under the default path format, relative to the destination's path. */
export function streamFolder(name: string, namespace?: string | null): string {
  return namespace ? `${keyName(namespace)}/${keyName(name)}` : keyName(name);
}
