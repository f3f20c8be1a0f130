// Judges random systems: each is refused for a true reason, or is free of loops and simulates correctly.
import { compile, type Output } from '../../src/compiler/compile.js';
import type { Diagnostic } from '../../src/diagnostics/diagnostic.js';
import { renderDiagnostic } from '../../src/diagnostics/render.js';
import { diskHost } from '../../src/host/disk.js';
import { renderFailure } from '../../src/sim/render.js';
import type { LinkResult } from '../../src/sim/result.js';
import { simulate } from '../../src/sim/simulate.js';
import { sum, unique } from '../../src/support/collections.js';
import { play } from './dataflow/bench.js';
import { hasNetwork, type RandomSystem } from './generator.js';
import { brokenTerms } from './network-terms.js';
import { hasTrueReason, WAIVERS } from './refusals.js';
import { lintComplaint, yosysComplaint } from './structure.js';

const CYCLES = 100;
const LINTED_ONE_IN = 8;

export type Judge = (drawn: RandomSystem, checks: Check[]) => Promise<Judgement>;

export interface Fault {
  kind: string;
  text: string;
}

export interface Judgement {
  fault: Fault | null;
  /** What the system adds to each total. */
  counts: Record<string, number>;
}

const each = (label: string, codes: string[]) =>
  Object.fromEntries(unique(codes).map((code) => [`${label}: ${code}`, 1]));

function networkCounts({ report }: Output, links: LinkResult[]) {
  const bounded = links.flatMap(({ network }) => (network && network.bound !== null ? [network] : []));
  return {
    networked: 1,
    ...each(
      'router',
      report.systems.flatMap(({ networks }) => networks.map(({ router }) => router)),
    ),
    'links with via': links.filter(({ network }) => network).length,
    bounds: bounded.length,
    'bounds not checked': bounded.filter(({ worst }) => worst === null).length,
    'bounds reached': bounded.filter(({ worst, bound }) => worst === bound).length,
  };
}

async function judgePlay(output: Output, drawn: RandomSystem, waivers: Diagnostic[]) {
  const { script, traffic } = drawn;
  const fault = await play(output, script, traffic.seed);
  const isWaived = waivers.some(({ code }) => code === 'may-deadlock');
  if (fault && !(isWaived && fault.kind === 'simulation hang')) return { fault, counts: {} };
  const counts = {
    simulated: 1,
    waived: Number(isWaived),
    networked: Number(hasNetwork(drawn)),
    'hung as warned': Number(fault !== null),
    beats: sum(script.flat(), ({ beats }) => beats.length),
  };
  return { fault: null, counts };
}

export type Check = 'yosys' | 'lint' | 'simulation';

async function examine(drawn: RandomSystem, checks: Check[]): Promise<Judgement> {
  const { diagnostics, output } = await compile({ path: 'random.weft', text: drawn.text }, diskHost, {
    verify: true,
    target: drawn.target,
  });
  const faulty = (kind: string, text: string) => ({ fault: { kind, text }, counts: {} });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const waivers = diagnostics.filter(({ code }) => WAIVERS.includes(code));
  const groundless = [...errors, ...waivers].find((diagnostic) => !hasTrueReason(diagnostic, drawn));
  if (groundless) return faulty(`groundless ${groundless.code}`, renderDiagnostic(groundless));
  if (!output)
    return {
      fault: null,
      counts: {
        refused: 1,
        ...(hasNetwork(drawn) ? { networked: 1, 'networked and refused': 1 } : {}),
        ...each(
          'refused',
          errors.map(({ code }) => code),
        ),
      },
    };

  const broken = brokenTerms(output);
  if (broken.length > 0) return faulty('terms', broken.join('\n'));
  const loop = checks.includes('yosys') && yosysComplaint(output);
  if (loop) return faulty('yosys', loop);
  const complaint = checks.includes('lint') && lintComplaint(output);
  if (complaint) return faulty(`lint ${/%\w+-?(\w*)/.exec(complaint)?.[1]}`, complaint);
  if (!checks.includes('simulation')) return { fault: null, counts: {} };
  if (drawn.script) return judgePlay(output, drawn, waivers);
  const { failures, links } = await simulate(output, { cycles: CYCLES, ...drawn.traffic });
  // Sources that never pause can keep in step with a deflected flit for ever, which is what that warning waives.
  const livelocks =
    waivers.some(({ code }) => code === 'may-livelock') &&
    output.design.systems.some((system) => system.links.some(({ via, from }) => via && !from.stream.valid));
  if (livelocks && failures[0]?.kind === 'hang') return { fault: null, counts: { livelocked: 1 } };
  if (failures.length > 0)
    return faulty(`simulation ${failures[0].kind}`, failures.map(renderFailure).join('\n'));
  const counts = {
    simulated: 1,
    linted: Number(checks.includes('lint')),
    // The bench drops no check for `may-livelock`.
    waived: Number(waivers.some(({ code }) => code !== 'may-livelock')),
    ...each(
      'waived',
      waivers.map(({ code }) => code),
    ),
    links: links.length,
    'links without a beat': links.filter(({ checked }) => checked === 0).length,
    beats: sum(links, ({ checked }) => checked),
    ...(hasNetwork(drawn) ? networkCounts(output, links) : {}),
  };
  return { fault: null, counts };
}

export function judge(drawn: RandomSystem, checks: Check[]): Promise<Judgement> {
  return examine(drawn, checks).catch((error: Error) => ({
    fault: {
      kind: `${error.stack.includes('simulate') ? 'simulation crash' : 'crash'} ${error.message.slice(0, 16)}`,
      text: error.stack,
    },
    counts: {},
  }));
}

export function checksAt(index: number): Check[] {
  return index % LINTED_ONE_IN === 0 ? ['yosys', 'lint', 'simulation'] : ['yosys', 'simulation'];
}

export class Totals {
  readonly counts: Record<string, number> = { systems: 0, simulated: 0, refused: 0, waived: 0 };

  add({ fault, counts }: Judgement) {
    const added = { systems: 1, ...counts, ...(fault ? { [`fault: ${fault.kind}`]: 1 } : {}) };
    for (const [name, count] of Object.entries(added)) this.counts[name] = (this.counts[name] ?? 0) + count;
  }

  /** Refusals, waivers and idle links are all ways in which a fault could go unseen, so each has a bound. */
  excesses() {
    const { systems, refused, waived, links = 0, 'links without a beat': idle = 0 } = this.counts;
    const { networked = 0, 'networked and refused': networkedRefused = 0 } = this.counts;
    const shares = {
      refused: [(refused - networkedRefused) / (systems - networked), 0.15],
      waived: [waived / systems, 0.25],
      livelocked: [(this.counts.livelocked ?? 0) / systems, 0.001],
      'links without a beat': [idle / links, 0.15],
      'networked and refused': [networkedRefused / networked, 0.3],
      'bounds not checked': [this.counts['bounds not checked'] / this.counts.bounds, 0.3],
    };
    return Object.entries(shares).flatMap(([name, [share, most]]) =>
      share > most ? [`${name}: ${share.toFixed(3)} is above ${most}`] : [],
    );
  }

  toString() {
    return Object.entries(this.counts)
      .sort()
      .map(([name, count]) => `${String(count).padStart(10)}  ${name}`)
      .join('\n');
  }
}
