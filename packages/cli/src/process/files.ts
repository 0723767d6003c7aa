// Hands a connector its config, catalog and state. These hold secrets, which must not outlast a killed run.
import { hash, randomUUID } from "node:crypto";
import { closeSync, existsSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { codeOf } from "@gapless/core";
import { inTemporaryFolder, namesIn, ownTemporaryFolders } from "../temporary.ts";

/** Each is a value, or a buffer of JSON. */
export type Files = Partial<Record<"config" | "catalog" | "state", unknown>>;

export interface HandedFiles {
  flags: string[];
  /** For the child to inherit after stderr. The caller closes them once it has started. */
  descriptors: number[];
  /** The caller removes it once the child has ended. */
  folder?: string;
}

type Texts = [name: string, text: string | Buffer][];

const FIRST_FREE_DESCRIPTOR = 3;
const HAS_DESCRIPTOR_PATHS = ["linux", "darwin"].includes(process.platform) && existsSync("/dev/fd");
const PREFIX = "gapless-";
// Containers can share the folder, and a process id means something on one host only.
const HOST = hash("sha256", hostname(), "hex").slice(0, 8);
const FOLDER_NAME = /^gapless-run-(?<host>\w{8})-(?<pid>\d+)-/;
const ABANDONED_AFTER_MS = 86_400_000;

let hasCleared = false;

/**
 * Our own connectors open each file once, so they get files without a name. Another program may open one
 * again, rewrite it, or mount it into a container, so it gets real paths in a private folder.
 */
export function handOver(files: Record<string, unknown>, isOurs: boolean): HandedFiles {
  if (!hasCleared) removeAbandoned();
  hasCleared = true;
  const texts: Texts = Object.entries(files)
    .filter(([, content]) => content !== undefined)
    .map(([name, content]) => [name, Buffer.isBuffer(content) ? content : JSON.stringify(content)]);
  if (texts.length === 0) return { flags: [], descriptors: [] };
  const write = isOurs && HAS_DESCRIPTOR_PATHS ? writeUnnamed : writeNamed;
  return inTemporaryFolder((temporary) => write(texts, temporary));
}

function writeUnnamed(texts: Texts, temporary: string): HandedFiles {
  const descriptors: number[] = [];
  try {
    for (const [, text] of texts) {
      const path = join(temporary, PREFIX + randomUUID());
      const writing = openSync(path, "wx", 0o600);
      try {
        // On macOS the child shares a descriptor's position, so it gets one that is still at the start.
        descriptors.push(openSync(path, "r"));
        rmSync(path);
        writeFileSync(writing, text);
      } finally {
        closeSync(writing);
      }
    }
  } catch (error) {
    for (const descriptor of descriptors) closeSync(descriptor);
    throw error;
  }
  const flags = texts.flatMap(([name], index) => [`--${name}`, `/dev/fd/${FIRST_FREE_DESCRIPTOR + index}`]);
  return { flags, descriptors };
}

function writeNamed(texts: Texts, temporary: string): HandedFiles {
  const folder = mkdtempSync(join(temporary, `${PREFIX}run-${HOST}-${process.pid}-`));
  const pathOf = (name: string): string => join(folder, `${name}.json`);
  try {
    for (const [name, text] of texts) writeFileSync(pathOf(name), text, { mode: 0o600 });
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
  return { flags: texts.flatMap(([name]) => [`--${name}`, pathOf(name)]), descriptors: [], folder };
}

/** A power cut, or the end of a container, leaves nobody to remove a folder. */
function removeAbandoned(): void {
  for (const { path, name, status } of ownTemporaryFolders(PREFIX)) {
    const owner = FOLDER_NAME.exec(name)?.groups;
    // Earlier versions named no owner.
    const hasSecrets = owner || (/^gapless-\w{6}$/.test(name) && holdsOnlyHandedFiles(path));
    const isAbandoned =
      owner?.host === HOST ? !isRunning(Number(owner.pid)) : Date.now() - status.mtimeMs > ABANDONED_AFTER_MS;
    if (hasSecrets && isAbandoned) rmSync(path, { recursive: true, force: true });
  }
}

function holdsOnlyHandedFiles(folder: string): boolean {
  const names = namesIn(folder);
  return names.includes("config.json") && names.every((name) => /^(config|catalog|state)\.json$/.test(name));
}

function isRunning(pid: number): boolean {
  // This process has made no folder yet, and a restarted container gives out the same ids again.
  if (pid === process.pid) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
