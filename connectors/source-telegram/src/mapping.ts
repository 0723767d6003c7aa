import { serveMapping } from "@gapless/model";
import { mapping } from "./reading/streams.ts";

await serveMapping(mapping);
