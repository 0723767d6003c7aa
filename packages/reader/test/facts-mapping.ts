// A source whose records are lists of facts already.
import { type Fact, serveMapping } from "@gapless/model";

await serveMapping({ streams: { facts: ({ facts }) => facts as Fact[] }, history: [] });
