// How versions are stored: one run of base64, with a slot and a digest for each item.
import { hash } from "node:crypto";

// In characters. Two items that share a slot cost only repeats; the 72 bits of the digest are the proof.
const SLOT_LENGTH = 8;
const DIGEST_LENGTH = 12;

export interface Version {
  slot: string;
  /** Absent where nothing is to be remembered. */
  digest: string | undefined;
}

export function versionOf(key: string, version: string | undefined): Version {
  const digest = version === undefined ? undefined : shortHash(`${key}\n${version}`, DIGEST_LENGTH);
  return { slot: shortHash(key, SLOT_LENGTH), digest };
}

export function readVersions(text = ""): Map<string, string> {
  const versions = new Map<string, string>();
  for (let at = SLOT_LENGTH; at < text.length; at += SLOT_LENGTH + DIGEST_LENGTH)
    versions.set(text.slice(at - SLOT_LENGTH, at), text.slice(at, at + DIGEST_LENGTH));
  return versions;
}

export function writeVersions(versions: ReadonlyMap<string, string>): string | undefined {
  return Array.from(versions, ([slot, digest]) => slot + digest).join("") || undefined;
}

function shortHash(text: string, length: number): string {
  return hash("sha256", text, "base64").slice(0, length);
}
