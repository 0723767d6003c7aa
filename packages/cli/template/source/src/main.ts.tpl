import { runProcess } from "@gapless/core";
import { source } from "./source.ts";

await runProcess(source);
