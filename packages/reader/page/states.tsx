// What stands in the place of content that is on its way, is not there, or failed to come.
import type { ComponentChildren, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

export function Loading(): VNode {
  return (
    <p class="loading" role="status">
      Loading…
    </p>
  );
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="state">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry(): void }): VNode {
  return (
    <div class="state failure" role="alert">
      <Icon name="warning" />
      <p>{error.message}</p>
      <button type="button" class="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}

/** For an answer that has not come. */
export function Pending({ error, retry }: { error?: Error | undefined; retry(): void }): VNode {
  return error ? <Failure error={error} retry={retry} /> : <Loading />;
}
