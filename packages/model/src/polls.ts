import type { Card } from "./facts.ts";

export interface Answer {
  text: string | undefined;
  /** Undefined where the service does not tell. */
  votes: number | undefined;
}

export function pollCard(question: string | undefined, answers: Answer[]): Card {
  const lines = answers.map(({ text = "", votes }) => `• ${text}${votes === undefined ? "" : ` (${votes})`}`);
  return { title: `Poll: ${question ?? ""}`, text: lines.join("\n") };
}
