// A command that is killed outright can end nothing itself, so a shell waits beside each connector to do that.
import { spawn } from "node:child_process";

// Nothing is ever written to the shell, so `read` returns only once the command is gone.
const SCRIPT = `
read -r _
kill -s "$2" -- "-$1"
[ -z "$3" ] || rm -rf -- "$3"
[ "$2" = KILL ] || { sleep 2; kill -s KILL -- "-$1"; }
`;

export interface Watched {
  /** The connector's process group. */
  group: number;
  /** SIGKILL follows a TERM, by which a script can first stop a container that it has started. */
  signal: "TERM" | "KILL";
  /** It is removed as well. */
  folder: string | undefined;
}

/** Gives the function that calls the watch off. */
export function endWithThisProcess({ group, signal, folder = "" }: Watched): () => void {
  const shell = spawn("/bin/sh", ["-c", SCRIPT, "gapless-watchdog", String(group), signal, folder], {
    // A signal to the command's whole group must not reach it.
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    env: { PATH: process.env.PATH },
  });
  // Without a shell, the connector still ends at its next line of output.
  shell.on("error", () => {});
  return () => void shell.kill("SIGKILL");
}
