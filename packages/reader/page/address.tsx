// All that is shown follows from the address. How far it was scrolled is kept in the browser's history beside it.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

export type Address = Partial<
  Record<"archive" | "conversation" | "thread" | "entry" | "date" | "search" | "deleted" | "filter", string>
>;

interface Visit {
  /** A view is opened anew when this changes. */
  id: string;
  places: Record<string, unknown>;
}

export interface Manner {
  /** The main view stays as it is, as when a thread opens beside it. */
  keepsView?: boolean;
  replaces?: boolean;
}

const newVisit = (): Visit => ({ id: String(Math.random()), places: {} });

function visit(): Visit {
  if (!history.state?.id) history.replaceState(newVisit(), "");
  return history.state;
}

export function queryOf(values: Record<string, string | number | undefined>): string {
  const given = Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}

export function go(address: Address, { keepsView, replaces }: Manner = {}): void {
  history[replaces ? "replaceState" : "pushState"](
    keepsView ? visit() : newVisit(),
    "",
    `./${queryOf(address)}`,
  );
  dispatchEvent(new PopStateEvent("popstate"));
}

export function useAddress(): { address: Address; visitId: string } {
  const read = (): ReturnType<typeof useAddress> => ({
    address: Object.fromEntries(new URLSearchParams(location.search)),
    visitId: visit().id,
  });
  const [current, setCurrent] = useState(read);
  useEffect(() => {
    const update = (): void => setCurrent(read());
    addEventListener("popstate", update);
    return () => removeEventListener("popstate", update);
  }, []);
  return current;
}

/** Browsers limit how often the history may be written. */
const SAVE_AFTER_MS = 150;

/** Remembers where a view was, for a reload or the back button. */
export function usePlace<Place>(name: string): [saved: Place | undefined, save: (place: Place) => void] {
  const [kept] = useState((): [Place | undefined, (place: Place) => void] => {
    const { id, places } = visit();
    let timer: number | undefined;
    const save = (place: Place): void => {
      clearTimeout(timer);
      timer = window.setTimeout(() => {
        if (visit().id === id) history.replaceState({ id, places: { ...visit().places, [name]: place } }, "");
      }, SAVE_AFTER_MS);
    };
    return [places[name] as Place | undefined, save];
  });
  return kept;
}

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · Gapless` : "Gapless";
  }, [title]);
}

interface LinkProps extends Manner {
  to: Address;
  class?: string;
  label?: string;
  isCurrent?: boolean;
  children: ComponentChildren;
}

export function Link({ to, class: className, label, isCurrent, children, ...manner }: LinkProps): VNode {
  const follow = (event: MouseEvent): void => {
    if (event.button !== 0 || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to, manner);
  };
  return (
    <a
      href={`./${queryOf(to)}`}
      class={className}
      title={label}
      aria-label={label}
      aria-current={isCurrent ? "page" : undefined}
      onClick={follow}
    >
      {children}
    </a>
  );
}
