// Serves the stand-in until Ctrl-C, so that a sync can be tried without an account.
import { startService } from "./index.ts";

const { server, config } = await startService();
console.log(`The stand-in takes the config ${JSON.stringify(config)}. In another terminal, run:`);
console.log(`export GAPLESS_API_URL=${server.url}`);
