import { expect } from 'vitest';
import { findDomains } from '../../src/analysis/domains.js';
import { impatientSources } from '../../src/analysis/impatience.js';
import { timedLinks } from '../../src/analysis/timed-links.js';
import { newJob } from '../../src/compiler/attempt.js';
import { moduleProfile } from '../../src/compiler/profiles.js';
import { Diagnostics } from '../../src/diagnostics/diagnostic.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { loadSpecification } from '../../src/frontends/load.js';
import { diskHost } from '../../src/host/disk.js';
import { PASSES } from '../../src/passes/order.js';
import { routeOverDrawing } from '../../src/topology/drawn.js';
import { CROSSBAR } from '../../src/topology/plan.js';

/** A job on the crossbar of a system without subsystems, on which the passes before `name` have run. */
export async function jobBefore(name: string, text: string, { target = 'xc7', disabled = [] } = {}) {
  const diagnostics = new Diagnostics();
  const design = elaborate(
    loadSpecification({ path: 'test.weft', text }, diskHost, diagnostics),
    {},
    diagnostics,
  );
  expect(diagnostics.all.filter(({ severity }) => severity === 'error').map(renderDiagnostic)).toEqual([]);
  const system = design.top;
  const impatient = impatientSources(design);
  const setting = {
    system,
    isTop: true,
    target: diskHost.target(target),
    maxLogicDepth: system.options.maxLogicDepth ?? 5,
    goal: 'area' as const,
    uses: (optimization) => !disabled.includes(optimization),
    isPatient: (source) => !impatient.has(source),
    profileOf: moduleProfile,
  };
  const domains = findDomains(system, timedLinks(design));
  const plans = new Map(domains.map((domain) => [domain, CROSSBAR]));
  const job = newJob(setting, routeOverDrawing(system, domains, diagnostics), {
    plans,
    arbitrated: new Set(),
    slack: 0,
    nestedChains: true,
    flatMulticasts: false,
    ceiling: Infinity,
    chainsInMemory: false,
  });
  for (const pass of PASSES.slice(
    0,
    PASSES.findIndex((other) => other.name === name),
  ))
    await pass.run(job);
  return job;
}
