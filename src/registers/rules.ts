// What the specification, and the exclusive merges, demand of the latencies.
import { isUpset, locksteps } from '../analysis/collisions.js';
import { endpointsOnLoops } from '../analysis/deadlocks.js';
import type { Setting } from '../analysis/setting.js';
import { following, predecessors, stepsOf } from '../design/chains.js';
import {
  type Alignment,
  type Endpoint,
  latencyQueries,
  type LatencySum,
  type RegisterRequest,
  type Sync,
  type System,
} from '../design/system.js';
import type { Span } from '../diagnostics/source.js';
import type { Channel, Netlist, Reason } from '../netlist/netlist.js';
import { describeRoutes, isQueue, spanOf } from '../netlist/queries.js';
import { Linear } from '../solver/program.js';
import { getOrCreate, groupBy, memoized, must, unique } from '../support/collections.js';
import { reachable } from '../support/graph.js';
import { plural } from '../support/text.js';
import { type Latencies } from './latencies.js';
import type { StageModel } from './model.js';

export interface Rule {
  reason: Reason;
  span: Span;
  /** What it asks, to follow "this" in a note. */
  demand: string;
  /** The channels whose stages it counts, as far as no earlier rule has listed them. */
  channels: Channel[];
  /** The exclusive merge that needs it, which an arbiter would make needless. */
  family?: string | null;
  apply(model: StageModel): void;
}

function stagesOn(model: StageModel, channels: Channel[]): Linear {
  return Linear.sum(channels.map((channel) => model.latency(channel)));
}

function requestRule({ count, exact, span }: RegisterRequest, channels: Channel[]): Rule {
  return {
    reason: 'requested',
    span,
    demand: `asks for ${exact ? 'exactly' : 'at least'} ${plural(count, 'register')}`,
    channels,
    apply: (model) => model.program.require(stagesOn(model, channels), exact ? '==' : '>=', count),
  };
}

function requestRules(netlist: Netlist): Rule[] {
  const onLinks = [...netlist.paths].flatMap(([route, path]) =>
    route.links.flatMap(({ registers }) => (registers ? [requestRule(registers, path)] : [])),
  );
  const onChannels = [...groupBy(netlist.channels, (channel) => channel.request)].flatMap(
    ([request, pieces]) => (request ? [requestRule(request, pieces)] : []),
  );
  return [...onLinks, ...onChannels];
}

function forbidStages(channels: Channel[]): Pick<Rule, 'channels' | 'apply'> {
  return { channels, apply: (model) => model.program.require(stagesOn(model, channels), '<=') };
}

/** Exclusive beats stay apart if they take equally long to the merge. Where they can stall, only no storage ensures that. */
function lockstepRules(netlist: Netlist, { system }: Setting): Rule[] {
  return locksteps(netlist, system)
    .filter((lockstep) => !isUpset(lockstep))
    .map(({ family, approaches }) => {
      const channels = unique(approaches.flat());
      const routes = unique(approaches.flatMap((approach) => must(approach.at(-1)).routes));
      const links = new Set(routes.flatMap((route) => route.links));
      const span =
        system.exclusions.find(({ operands }) =>
          operands.some((operand) => operand.some((link) => links.has(link))),
        )?.span ?? spanOf(must(routes[0]));
      const where = family === null ? 'the subsystem that relies on it' : 'the merge';
      const common = { reason: 'exclusive' as const, span, family };
      if (channels.some((channel) => channel.hasReady)) {
        return {
          ...common,
          demand: `holds at ${where} only if no register comes before it, on ${describeRoutes(routes)}`,
          ...forbidStages(channels),
        };
      }
      const apply = (model: StageModel): void => {
        const [first, ...others] = approaches.map((approach) => stagesOn(model, approach));
        for (const other of others) model.program.require(other.minus(must(first)), '==');
      };
      return {
        ...common,
        demand: `holds at ${where} only if these reach it equally late: ${describeRoutes(routes)}`,
        channels,
        apply,
      };
    });
}

/** A beat that cannot be stalled must not find another link's stalled beat in its way. */
function unstallableRules(netlist: Netlist): Rule[] {
  return [...netlist.paths].flatMap(([route, path]): Rule[] => {
    if (route.source.stream.ready) return [];
    const queue = path.findIndex((channel) => isQueue(channel.to));
    const shared = path.slice(0, queue < 0 ? undefined : queue + 1).filter((channel) => channel.hasReady);
    const demand =
      'cannot stall and shares its way with links that can, so no register may hold their beats there';
    return shared.length > 0
      ? [{ reason: 'exclusive', span: spanOf(route), demand, ...forbidStages(shared) }]
      : [];
  });
}

/** A sink that pulls beats without a `valid` would take one from a buffer that is still empty. Only a loop may need one. */
function pullingRules(netlist: Netlist, { system }: Setting): Rule[] {
  return [...netlist.paths].flatMap(([route, path]): Rule[] => {
    const { source, sink, timed, links } = route;
    const pulls = [source, sink].every(({ stream }) => stream.ready && !stream.valid);
    const isFree =
      !timed &&
      links.every(({ registers }) => !registers) &&
      path.every(({ request, routes }) => !request && routes.length === 1);
    const demand = 'has no `valid`, so no register may run empty on it';
    return pulls && isFree && !endpointsOnLoops(system).has(sink)
      ? [{ reason: 'requested', span: spanOf(route), demand, ...forbidStages(path) }]
      : [];
  });
}

type Step = [from: Endpoint, to: Endpoint];

/** Joins the steps that follow each other without a branch. A row for each step of a long pipeline would be slow to solve. */
function runsOf(
  steps: Step[],
  ends: (endpoint: Endpoint) => boolean,
): { from: Endpoint; to: Endpoint; steps: Step[] }[] {
  const [into, outOf] = [groupBy(steps, ([, to]) => to), groupBy(steps, ([from]) => from)];
  const passes = (endpoint: Endpoint): boolean =>
    !ends(endpoint) && into.get(endpoint)?.length === 1 && outOf.get(endpoint)?.length === 1;
  return steps
    .filter(([, to]) => !passes(to))
    .map((last) => {
      const run = { from: last[0], to: last[1], steps: [last] };
      while (passes(run.from)) {
        const earlier = must(into.get(run.from)?.[0]);
        run.steps.push(earlier);
        run.from = earlier[0];
      }
      return run;
    });
}

/** What the alignments from one origin share. */
interface Reach {
  downstream: Set<Endpoint>;
  listed: Set<Endpoint>;
  aligned: Set<Endpoint>;
  anchor?: Channel;
}

class ConstraintRules {
  /** For each model and origin, the cycle at which each endpoint is reached. Alignments from one origin share these. */
  private readonly arrivals = new WeakMap<StageModel, Map<Endpoint, Map<Endpoint, Linear>>>();
  private readonly reach = new Map<Endpoint, Reach>();

  constructor(
    private readonly setting: Setting,
    private readonly latencies: Latencies,
  ) {}

  private ofStep(from: Endpoint, to: Endpoint, model: StageModel, span: Span): Linear {
    const stages = this.channelsOfStep(from, to).map((channel) => model.latency(channel));
    return Linear.sum(stages, this.latencies.fixed(from, to, span));
  }

  private channelsOfStep(from: Endpoint, to: Endpoint): Channel[] {
    return from.role === 'source' ? this.latencies.pathBetween(from, to) : [];
  }

  private checkedChannels(steps: Iterable<Step>, span: Span): Channel[] {
    return [...steps].flatMap(([from, to]) => {
      this.latencies.checkStep(from, to, span);
      return this.channelsOfStep(from, to);
    });
  }

  /** The sum as one expression. Several chains must be equal, or for an inequality, are bounded by one variable. */
  private ofSum({ terms, constant }: LatencySum, relation: Sync['relation'], model: StageModel): Linear {
    const parts = terms.map(({ factor, chains, span }) => {
      const each = chains.map((chain) =>
        Linear.sum(stepsOf(chain).map(([from, to]) => this.ofStep(from, to, model, span))),
      );
      const term =
        each.length === 1 || relation === '==' ? must(each[0]) : Linear.of(model.program.variable(0));
      for (const other of each)
        if (other !== term)
          model.program.require(other.minus(term), relation === '==' ? '==' : factor > 0 ? '<=' : '>=');
      return term.times(factor);
    });
    return Linear.sum(parts, constant);
  }

  private channelsOf({ terms }: LatencySum): Channel[] {
    return unique(terms.flatMap(({ chains, span }) => this.checkedChannels(chains.flatMap(stepsOf), span)));
  }

  sync({ sum, relation, span }: Sync): Rule {
    const apply = (model: StageModel): void =>
      model.program.require(this.ofSum(sum, relation, model), relation);
    return {
      reason: 'sync',
      span,
      demand: 'constrains these latencies',
      channels: this.channelsOf(sum),
      apply,
    };
  }

  query(sum: LatencySum): Rule {
    const apply = (model: StageModel): void => void this.ofSum(sum, '==', model);
    return {
      reason: 'sync',
      span: sum.span,
      demand: 'needs one latency for all the links that it names',
      channels: this.channelsOf(sum),
      apply,
    };
  }

  /** Walks back from the sinks over the steps from the origin, skipping the endpoints that `seen` holds already. */
  private *steps({ origin, sinks }: Alignment, seen: Set<Endpoint>): Generator<Step> {
    const { system } = this.setting;
    const { downstream } = must(this.reach.get(origin));
    const pending = [...sinks];
    for (let to = pending.pop(); to; to = pending.pop()) {
      if (seen.has(to) || to === origin) continue;
      seen.add(to);
      for (const from of (predecessors(system).get(to) ?? []).filter((other) => downstream.has(other))) {
        pending.push(from);
        yield [from, to];
      }
    }
  }

  align(alignment: Alignment): Rule {
    const { origin, sinks, span } = alignment;
    const { latencies } = this;
    const reach = getOrCreate(this.reach, origin, (): Reach => ({
      downstream: reachable([origin], (endpoint) => following(this.setting.system, endpoint)),
      listed: new Set<Endpoint>(),
      aligned: new Set<Endpoint>(),
    }));
    for (const sink of sinks) reach.aligned.add(sink);
    const channels = this.checkedChannels(this.steps(alignment, reach.listed), span);
    const apply = (model: StageModel): void => {
      if (!this.arrivals.has(model)) this.arrivals.set(model, new Map());
      const times = getOrCreate(
        must(this.arrivals.get(model)),
        origin,
        () => new Map([[origin, Linear.ZERO]]),
      );
      const timeOf = (endpoint: Endpoint): Linear =>
        getOrCreate(times, endpoint, () => Linear.of(model.program.variable(0)));
      const steps = [...this.steps(alignment, new Set(times.keys()))];
      for (const run of runsOf(steps, (endpoint) => reach.aligned.has(endpoint))) {
        const latency = Linear.sum(run.steps.map(([from, to]) => this.ofStep(from, to, model, span)));
        model.program.require(timeOf(run.to).minus(timeOf(run.from)).minus(latency), '==');
      }
      for (const sink of sinks.slice(1))
        model.program.require(timeOf(sink).minus(timeOf(must(sinks[0]))), '==');
    };
    // The channels that an earlier alignment listed count here too, so all from one origin must be solved together.
    const anchor = (reach.anchor ??= must(latencies.channelInto(must(sinks[0]))));
    return {
      reason: 'sync',
      span,
      demand: `aligns the chains from \`${origin.name}\``,
      channels: unique([anchor, ...channels]),
      apply,
    };
  }
}

/** Files each constraint and query under one sink that it concerns, so that a netlist finds its own quickly. */
export const demandsBySink = memoized((system: System) =>
  groupBy([...system.constraints, ...latencyQueries(system)], (demand) => {
    if ('sinks' in demand) return demand.sinks[0];
    return ('sum' in demand ? demand.sum : demand).terms[0]?.chains[0]?.[0]?.to;
  }),
);

/** The rules that bear on a netlist. Reports the constraints that no placement could keep. */
export function rulesFor(netlist: Netlist, setting: Setting, latencies: Latencies): Rule[] {
  const constraints = new ConstraintRules(setting, latencies);
  const rules: Rule[] = [];
  const add = (make: () => Rule): void => void latencies.diagnostics.attempt(() => rules.push(make()));
  for (const { endpoint } of netlist.nodesOf('sink')) {
    for (const demand of demandsBySink(setting.system).get(endpoint) ?? []) {
      add(() =>
        'terms' in demand
          ? constraints.query(demand)
          : demand.kind === 'sync'
            ? constraints.sync(demand)
            : constraints.align(demand),
      );
    }
  }
  return [
    ...rules,
    ...requestRules(netlist),
    ...lockstepRules(netlist, setting),
    ...unstallableRules(netlist),
    ...pullingRules(netlist, setting),
  ];
}
