// Loaded on demand, so that `spec` and `discover` do not wait for it.
export { REST } from "discord.js";
