import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** These take minutes. Started last, they would leave a core idle. */
const SLOW = /random\/random|sim\/systems|package|hardware\/synthesis|examples\/lu|targets\/|docs/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => Number(!SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
    // The compiler keeps no state between calls, and is much faster once it is warm.
    isolate: false,
    sequence: { sequencer: SlowFirst },
  },
});
