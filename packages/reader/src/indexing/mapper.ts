// Runs a connector's mapping as a child process, which also puts a second core to work.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { SystemError } from "@gapless/core";
import type { Announcement, Mapped } from "@gapless/model";

const LINE_FEED = 0x0a;
const KEPT_STDERR_CHARACTERS = 2000;

export class Mapper {
  readonly announcement: Promise<Announcement>;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #waiting: PromiseWithResolvers<Buffer>[] = [];
  #failure: Error | undefined;

  constructor(program: string) {
    this.#child = spawn(process.execPath, [program]);
    const { stdin, stdout, stderr } = this.#child;
    let [pieces, said]: [Buffer[], string] = [[], ""];
    stdout.on("data", (chunk: Buffer) => {
      let start = 0;
      for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
        this.#waiting.shift()?.resolve(Buffer.concat([...pieces, chunk.subarray(start, end)]));
        [pieces, start] = [[], end + 1];
      }
      pieces.push(chunk.subarray(start));
    });
    stderr.setEncoding("utf8").on("data", (text: string) => {
      said = (said + text).slice(-KEPT_STDERR_CHARACTERS);
    });
    stdin.on("error", () => {});
    const fail = (how: unknown): void => {
      this.#failure ??= new SystemError(`${program} ended early (${how}). ${said}`.trim());
      for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    };
    this.#child.on("error", fail).on("close", (code, signal) => fail(signal ?? `exit code ${code}`));
    this.announcement = this.#nextAnswer();
  }

  /** Gives what each line said. Several calls may be under way. */
  map(stream: string, lines: Buffer): Promise<Mapped[]> {
    const { stdin } = this.#child;
    stdin.cork();
    for (const piece of [`${JSON.stringify(stream)}\n`, lines, "\n"]) stdin.write(piece);
    stdin.uncork();
    return this.#nextAnswer();
  }

  stop(): void {
    this.#child.kill();
  }

  #nextAnswer<Answer>(): Promise<Answer> {
    const line = Promise.withResolvers<Buffer>();
    if (this.#failure) line.reject(this.#failure);
    else this.#waiting.push(line);
    const answer = line.promise.then((bytes) => JSON.parse(bytes.toString()) as Answer);
    // After a failure, nobody asks for the later answers.
    answer.catch(() => {});
    return answer;
  }
}
