// Reads what the bench and the generated assertions print.
import type { Failure } from './result.js';

export type LinkCounts = Record<'checked' | 'unloaded' | 'beats' | 'least' | 'worst' | 'total', number>;

export interface Assertion {
  message: string;
  /** In picoseconds. */
  time: number;
}

const MOST_ASSERTIONS = 5;

export class Transcript {
  passed = false;
  failure: Failure | null = null;
  /** The first few that differ. */
  readonly assertions: Assertion[] = [];
  unknownAddresses = 0;
  readonly links = new Map<number, LinkCounts>();
  /** For links with `via`: the worst latency while no sink stalled, or -1. */
  readonly worsts = new Map<number, number>();
  readonly queries = new Map<number, number>();
  private untimed: Assertion | null = null;

  constructor(private readonly expectsUnknownAddresses: boolean) {}

  read(line: string): void {
    const [word, id, ...rest] = line.split(' ');
    if (word === 'PASS') this.passed = true;
    else if (word === 'QUERY') this.queries.set(Number(id), Number(rest[0]));
    else if (word === 'WORST') this.worsts.set(Number(id), Number(rest[0]));
    else if (word === 'LINK') this.links.set(Number(id), countsIn(rest));
    else if (word === 'FAIL') this.failure ??= failureIn(line);
    else this.readAssertion(line);
  }

  /** Verilator starts the line with the time; Icarus gives it on the next. */
  private readAssertion(line: string): void {
    const later = /^\s+Time: (\d+)/.exec(line);
    if (later && this.untimed) this.untimed.time = Number(later[1]);
    this.untimed = null;
    const message = /\bweft: (.*)/.exec(line.slice(line.lastIndexOf('weft: ')))?.[1];
    if (message === undefined) return;
    if (this.expectsUnknownAddresses && message.includes('unknown address')) {
      this.unknownAddresses++;
    } else if (
      this.assertions.length < MOST_ASSERTIONS &&
      !this.assertions.some((seen) => seen.message === message)
    ) {
      this.untimed = { message, time: Number(/^\[(\d+)\]/.exec(line)?.[1] ?? 0) };
      this.assertions.push(this.untimed);
    }
  }
}

function countsIn(words: string[]): LinkCounts {
  const count = (name: string): number => Number(words[words.indexOf(name) + 1]);
  return {
    checked: count('checked'),
    unloaded: count('unloaded'),
    beats: count('beats'),
    least: count('least'),
    worst: count('worst'),
    total: count('total'),
  };
}

function failureIn(line: string): Failure {
  const [kind = '', link = '', cycle = '', seed = '', phase = '', message = ''] = line
    .slice('FAIL '.length)
    .split(' | ');
  return { kind, link, cycle: Number(cycle.split(' ')[1]), seed: Number(seed.split(' ')[1]), phase, message };
}
