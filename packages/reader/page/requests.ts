import { useEffect, useState } from "preact/hooks";
import { queryOf } from "./address.tsx";

export type Values = Record<string, string | number | undefined>;

export async function ask<Answer>(question: string, values: Values = {}): Promise<Answer> {
  const response = await fetch(`api/${question}${queryOf(values)}`).catch(() => {
    throw new Error(
      'Gapless does not answer. If "gapless browse" was stopped, run it again and open its new address.',
    );
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export interface Asked<Answer> {
  /** Neither is set while it loads. */
  answer?: Answer;
  error?: Error;
  retry(): void;
}

export function useAnswer<Answer>(question: string, values: Values = {}): Asked<Answer> {
  const [outcome, setOutcome] = useState<Omit<Asked<Answer>, "retry">>({});
  const [tries, setTries] = useState(0);
  useEffect(() => {
    let isWanted = true;
    setOutcome({});
    ask<Answer>(question, values).then(
      (answer) => isWanted && setOutcome({ answer }),
      (error: Error) => isWanted && setOutcome({ error }),
    );
    return () => {
      isWanted = false;
    };
  }, [question, queryOf(values), tries]);
  return { ...outcome, retry: () => setTries(tries + 1) };
}
