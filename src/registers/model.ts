// The variables of register placement, and what each costs.
import type { TimingLane } from '../analysis/profile.js';
import type { Setting } from '../analysis/setting.js';
import type { Channel, Netlist, Node, Stages } from '../netlist/netlist.js';
import { inputOf, type Lane, lanesOf, laneWidth, payloadWidth } from '../netlist/queries.js';
import { isPlainFanOut } from '../primitives/split.js';
import { delayArea, elasticArea, memoryBlockArea } from '../primitives/stages.js';
import { type Constraint, Linear, Program } from '../solver/program.js';
import { append, getOrCreate, groupBy, largest, leastBy, must, sum } from '../support/collections.js';
import { costOf } from '../target/target.js';

/** Stages that a channel may need beyond all that the rules ask for, to make up for those that depth puts elsewhere. */
const SPARE_STAGES = 64;

export interface Freedom {
  /** Channels whose latency a rule counts, and that can so need many stages. */
  counted: Set<Channel>;
  /** Channels on which the user asked for registers: these cut `ready` too. */
  elasticOnly: Set<Channel>;
  /** Whether the outputs of a split with logic of its own can share a chain. */
  canShare(split: Node): boolean;
  chainsInMemory: boolean;
}

interface Variables {
  elastic: Linear;
  forward: Linear;
  /** The part of `forward` that ends in a register of its own, and so cuts a path. */
  cutting: Linear;
  shared: Linear;
  /** Whether `shared` cuts this channel's paths as a register on it would. */
  sharedCuts: boolean;
  /** All that cut the forward path, once asked for. */
  forwardCuts: Linear | null;
}

export class StageModel {
  readonly program = new Program();
  private readonly variables = new Map<Channel, Variables>();
  private readonly chains = new Map<Node, Map<Channel, Linear[]>>();
  private readonly elasticCosts = new Map<number, number>();
  private mostStages: number | undefined;
  private readonly indicators = new Map<Linear, Linear>();

  constructor(
    readonly netlist: Netlist,
    readonly setting: Setting,
    private readonly freedom: Freedom,
  ) {}

  /** Stages at `perStage` each, which for a long delay can go into memory instead. */
  private stageCount(
    perStage: number,
    width: number,
    long: boolean,
    inMemory = true,
  ): { total: Linear; cutting: Linear } {
    const { program, setting } = this;
    const cutting = Linear.of(program.variable(Math.max(1, Math.round(perStage)), long ? Infinity : 1));
    const block =
      long && inMemory && setting.uses('memory-delays') ? memoryBlockArea(width, setting.target) : null;
    if (!block) return { total: cutting, cutting };
    const control = Math.max(0, Math.round(perStage - width));
    const [blocks, stored] = [
      program.variable(Math.round(costOf(block)) + control),
      program.variable(control),
    ];
    program.optional.add(blocks);
    program.require(Linear.of(stored).minus(Linear.of(blocks, setting.target.delay.words)), '<=');
    return {
      total: Linear.sum([cutting, Linear.of(blocks), Linear.of(stored)]),
      cutting: cutting.plus(Linear.of(blocks)),
    };
  }

  private sharers(split: Node): Channel[] {
    if (split.kind !== 'split' || !this.setting.uses('shared-chains')) return [];
    const eligible = split.outputs.filter((output) => !output.request);
    if (isPlainFanOut(split)) return eligible;
    if (!this.freedom.canShare(split)) return [];
    // In a chain with one that can stall, an output that cannot would lose its fixed latency.
    const kinds = groupBy(
      eligible.filter((output) => this.freedom.counted.has(output)),
      ({ hasReady }) => hasReady,
    );
    return leastBy([...kinds.values()], ({ length }) => -length) ?? [];
  }

  /** For each output that can share, the lengths of the chains that its tap must lie on. Each signal goes only as far as it is needed. */
  private chainOf(split: Node): Map<Channel, Linear[]> {
    return getOrCreate(this.chains, split, () => {
      const lengths = new Map<Channel, Linear[]>();
      const outputs = this.sharers(split);
      if (outputs.length < 2) return lengths;
      const input = inputOf(split);
      const plain = isPlainFanOut(split);
      const long = outputs.some((output) => this.freedom.counted.has(output));
      const users = (lane: Lane | 'valid'): Channel[] =>
        outputs.filter((output) =>
          lane === 'valid'
            ? !plain || output.hasValid
            : (lane === 'route' && !plain) || lanesOf(output).includes(lane),
        );
      const signals = groupBy(['valid' as const, ...lanesOf(input)], (lane) =>
        users(lane)
          .map((output) => outputs.indexOf(output))
          .join(),
      );
      for (const lanes of signals.values()) {
        const width = sum(lanes, (lane) => (lane === 'valid' ? 0 : laneWidth(input, lane)));
        const control = lanes.includes('valid');
        const elasticCost =
          costOf(elasticArea(width, this.setting.target)) -
          (control ? 0 : costOf(elasticArea(0, this.setting.target)));
        const length = outputs.some(({ hasReady }) => hasReady)
          ? Linear.of(this.program.variable(Math.round(elasticCost)))
          : this.stageCount(width + Number(control), width, long, this.freedom.chainsInMemory).total;
        for (const output of users(must(lanes[0]))) append(lengths, output, length);
      }
      return lengths;
    });
  }

  private newVariables(channel: Channel): Variables {
    const { program, setting, freedom } = this;
    const none = Linear.ZERO;
    const variables: Variables = {
      elastic: none,
      forward: none,
      cutting: none,
      shared: none,
      sharedCuts: false,
      forwardCuts: null,
    };
    const lengths = this.chainOf(channel.from).get(channel);
    if (lengths) {
      variables.shared = Linear.of(program.variable(0));
      for (const length of lengths) program.require(variables.shared.minus(length), '<=');
      variables.sharedCuts = isPlainFanOut(channel.from);
      if (variables.sharedCuts) return variables;
    }
    const long = freedom.counted.has(channel);
    const width = payloadWidth(channel);
    const elasticOnly =
      channel.hasReady && (freedom.elasticOnly.has(channel) || !setting.uses('forward-buffers'));
    if (channel.hasReady) {
      const cost = getOrCreate(this.elasticCosts, width, () =>
        Math.round(costOf(elasticArea(width, setting.target))),
      );
      variables.elastic = Linear.of(program.variable(cost, elasticOnly && long ? Infinity : 1));
    }
    if (elasticOnly) return variables;
    const { total, cutting } = this.stageCount(
      costOf(delayArea(channel, 1, false, setting.target)),
      width,
      long,
    );
    variables.forward = total;
    variables.cutting = cutting;
    return variables;
  }

  private variablesOf(channel: Channel): Variables {
    let variables = this.variables.get(channel);
    if (!variables) this.variables.set(channel, (variables = this.newVariables(channel)));
    return variables;
  }

  latency(channel: Channel): Linear {
    const { elastic, forward, shared } = this.variablesOf(channel);
    return Linear.sum([elastic, forward, shared]);
  }

  /** At least 1 exactly if a register cuts that lane of the channel. */
  cuts(channel: Channel, lane: TimingLane): Linear {
    const own = this.variablesOf(channel);
    if (lane === 'ready') return own.elastic;
    return (own.forwardCuts ??= own.sharedCuts ? own.shared : own.elastic.plus(own.cutting));
  }

  /** 1 if the channel has stages of that kind; it can be 0 only if it has none. */
  has(channel: Channel, kind: 'elastic' | 'forward'): Linear {
    const variables = this.variablesOf(channel);
    const count = kind === 'elastic' ? variables.elastic : variables.cutting;
    if (sum(count.terms, ({ variable }) => must(this.program.uppers[variable])) <= 1) return count;
    return getOrCreate(this.indicators, count, () => {
      const indicator = this.program.variable(0, 1);
      // As small as is safe, since a large factor makes the relaxation weak and its arithmetic unstable.
      const asked = ({ lower, upper, terms }: Constraint): number =>
        Math.abs(Number.isFinite(lower) ? lower : upper) * largest(terms, ({ factor }) => Math.abs(factor));
      this.mostStages ??= SPARE_STAGES + sum(this.program.constraints, asked);
      this.program.require(count.minus(Linear.of(indicator, this.mostStages)), '<=');
      return Linear.of(indicator);
    });
  }

  /** The channels that a solution gives stages. */
  stagesIn(values: readonly number[]): Map<Channel, Stages & { sharedCuts: boolean }> {
    const placed = new Map<Channel, Stages & { sharedCuts: boolean }>();
    this.variables.forEach((variables, channel) => {
      const elastic = variables.elastic.valueIn(values);
      const forward = variables.forward.valueIn(values);
      const shared = variables.shared.valueIn(values);
      if (elastic + forward + shared > 0)
        placed.set(channel, { elastic, forward, shared, sharedCuts: variables.sharedCuts, reasons: [] });
    });
    return placed;
  }
}

export type Placement = ReturnType<StageModel['stagesIn']>;
