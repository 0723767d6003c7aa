import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Short files that take minutes. */
const SLOW =
  /(conformance|\.property|simulation|crashes|files\/files|growth)\.test|(iceberg|new-source|pyairbyte|package)\.interop/;

/** Without the times of an earlier run, Vitest starts the shortest files last, and a slow one would then run alone. */
export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}
