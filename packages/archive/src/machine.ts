// What the processes of one machine can know of each other without trusting its wall clock.
import { readFileSync, readlinkSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { codeOf } from "@gapless/core";

/** Containers can share a host name and still not see each other's processes. */
export function machineName(): string {
  try {
    return `${readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()} ${readlinkSync("/proc/self/ns/pid")}`;
  } catch {
    return hostname();
  }
}

/** Milliseconds since the machine started. */
export function machineClock(): number {
  return Math.round(uptime() * 1000);
}

export function processState(pid: number): "running" | "suspended" | "ended" {
  try {
    process.kill(pid, 0);
    const letter = /\) (\w)[^)]*$/.exec(readFileSync(`/proc/${pid}/stat`, "utf8"))?.[1];
    // A process that has ended is listed as Z until its parent asks for its exit code.
    return letter === "Z" ? "ended" : letter === "T" ? "suspended" : "running";
  } catch (error) {
    return codeOf(error) === "ESRCH" ? "ended" : "running";
  }
}
