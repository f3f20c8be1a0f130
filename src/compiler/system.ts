import { deepestPath } from '../analysis/depth.js';
import { findClusters, findDomains } from '../analysis/domains.js';
import type { Profile } from '../analysis/profile.js';
import type { Setting } from '../analysis/setting.js';
import { TimingGraph } from '../analysis/timing-graph.js';
import type { Link, System } from '../design/system.js';
import type { Diagnostics } from '../diagnostics/diagnostic.js';
import { Spending } from '../diagnostics/limits.js';
import { diagramsOf, type SystemDiagrams } from '../emit/diagrams.js';
import { libraryArea } from '../emit/library-area.js';
import { mapReports } from '../emit/maps.js';
import { networkArea, networkReport } from '../emit/network-report.js';
import { domainReport, linkReports, rounded, type SystemReport } from '../emit/report.js';
import { emitSystem, type EmittedSystem } from '../emit/system.js';
import { routesThrough, spanOf } from '../netlist/queries.js';
import { buildNetworks, type BuiltNetworks } from '../networks/build.js';
import { areaOf } from '../primitives/catalog.js';
import { Latencies } from '../registers/latencies.js';
import { largest, must } from '../support/collections.js';
import { listed } from '../support/text.js';
import { addAreas } from '../target/target.js';
import { routeOverDrawing } from '../topology/drawn.js';
import type { Attempt, Observation } from './attempt.js';
import { compileCluster } from './cluster.js';
import { systemProfile } from './profiles.js';

export interface CompiledSystem {
  emitted: EmittedSystem;
  report: SystemReport;
  diagrams(): SystemDiagrams;
  /** Null for the top, which has no parent. */
  profile: Profile | null;
}

function warnOfDepth({ result, setting }: Attempt, diagnostics: Diagnostics): void {
  const { depth, owners, lane } = must(result).deepest;
  if (depth <= setting.maxLogicDepth) return;
  const names = owners.map((node) => ('endpoint' in node ? node.endpoint.name : node.name));
  const message = `the logic depth is ${Math.ceil(depth)}, above the limit of ${setting.maxLogicDepth}, on the ${lane === 'ready' ? '`ready` ' : ''}path through ${listed(names, 8)}`;
  diagnostics.report('depth-not-met', spanOf(must(routesThrough(must(owners[0]))[0])), message, {
    hint: 'no register can shorten it: it lies within one primitive or module, or the latency constraints or a sink without `valid` leave no room; raise `max_logic_depth` to accept it',
  });
}

function reportOf(
  setting: Setting,
  attempts: Attempt[],
  built: BuiltNetworks,
  compiled: Map<System, CompiledSystem>,
): SystemReport {
  const { system, target, maxLogicDepth } = setting;
  const inner = system.instances.flatMap(({ component }) =>
    component.kind === 'system' ? [must(compiled.get(component)).report] : [],
  );
  const domains = attempts.flatMap(({ netlist, choices }) =>
    [...choices.plans].map(([domain, plan]) => domainReport({ domain, netlist, plan }, target)),
  );
  const networks = built.networks.map((network) =>
    networkReport(network, rounded(networkArea(network, target))),
  );
  return {
    name: system.verilogName,
    links: linkReports(
      system,
      attempts.map(({ netlist }) => netlist),
      built.routes,
    ),
    estimate: rounded(
      addAreas([
        ...attempts.map(({ netlist }) => areaOf(netlist.nodes, target)),
        libraryArea(system, target),
        ...[...inner, ...networks].map(({ estimate }) => estimate),
      ]),
    ),
    logicDepth: Math.ceil(
      largest(
        attempts,
        ({ result }) => must(result).deepest.depth,
        largest(inner, ({ logicDepth }) => logicDepth),
      ),
    ),
    optimal: attempts.every(({ findings }) => findings.optimal) && inner.every(({ optimal }) => optimal),
    maxLogicDepth,
    domains,
    networks,
    maps: mapReports(system),
  };
}

/** Compiles one system whose subsystems are done. Null if it has errors. */
export async function compileSystem(
  setting: Setting,
  timed: Set<Link>,
  compiled: Map<System, CompiledSystem>,
  observation: Observation & { dump: string[] },
  diagnostics: Diagnostics,
): Promise<CompiledSystem | null> {
  const { system, target, isTop } = setting;
  const failuresBefore = diagnostics.failures;
  const domains = findDomains(system, timed);
  const drawnPaths = routeOverDrawing(system, domains, diagnostics);
  if (diagnostics.failures > failuresBefore) return null;

  const attempts: Attempt[] = [];
  const spending = new Spending();
  if (observation.dumpAfter) observation.dump.push(`system ${system.verilogName}`);
  for (const cluster of findClusters(domains, setting)) {
    const best = await compileCluster(cluster, setting, drawnPaths, observation, diagnostics);
    for (const diagnostic of best.diagnostics.all) diagnostics.add(diagnostic);
    for (const line of best.dump) observation.dump.push(line);

    spending.add('elastic buffers', best.netlist.nodesOf('elastic').length, system.span);
    attempts.push(best);
  }
  if (attempts.some(({ result }) => !result)) return null;

  const netlists = attempts.map(({ netlist }) => netlist);
  const built = buildNetworks(setting, netlists, diagnostics);
  if (diagnostics.failures > failuresBefore) return null;
  for (const done of attempts) {
    // The depth of a network is only known now.
    if (done.netlist.nodes.some(({ kind }) => kind === 'tunnel'))
      must(done.result).deepest = deepestPath(new TimingGraph(done.netlist.nodes, setting));
    warnOfDepth(done, diagnostics);
  }
  const latencies = new Latencies(netlists, setting, diagnostics);
  return {
    emitted: emitSystem(system, netlists, built.networks, target, (sum) => latencies.valueOf(sum)),
    report: reportOf(setting, attempts, built, compiled),
    diagrams: () => diagramsOf(system, netlists),
    profile: isTop ? null : systemProfile(netlists, setting, latencies),
  };
}
