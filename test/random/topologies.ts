// Hand-written topologies that have a way from every source to every sink that it is linked to.
import { range, unique } from '../../src/support/collections.js';
import type { Wire } from './links.js';
import { picked, type SystemSketch } from './sketch.js';

type Drawing = { junctions: string[]; channels: [string, string][] };

/** Sources share a merge in `count` groups; each group has a split, and each sink a merge of the groups that it needs. */
function groups(wires: Wire[], sources: string[], sinks: string[], count: number): Drawing {
  const groupOf = (source: string) => sources.indexOf(source) % count;
  const used = range(Math.min(count, sources.length));
  const joins = unique(wires.map(({ from, to }) => `${groupOf(from.name)} ${sinks.indexOf(to.name)}`)).map(
    (pair) => pair.split(' '),
  );
  return {
    junctions: [
      ...used.flatMap((group) => [`merge gather${group}`, `split spread${group}`]),
      ...sinks.map((_, at) => `merge into${at}`),
    ],
    channels: [
      ...sources.map((source): [string, string] => [source, `gather${groupOf(source)}`]),
      ...used.map((group): [string, string] => [`gather${group}`, `spread${group}`]),
      ...joins.map(([group, sink]): [string, string] => [`spread${group}`, `into${sink}`]),
      ...sinks.map((sink, at): [string, string] => [`into${at}`, sink]),
    ],
  };
}

function bus(sources: string[], sinks: string[]): Drawing {
  return {
    junctions: ['merge gather', 'split spread'],
    channels: [
      ...sources.map((source): [string, string] => [source, 'gather']),
      ['gather', 'spread'],
      ...sinks.map((sink): [string, string] => ['spread', sink]),
    ],
  };
}

/** On a line each sink comes after its last source; on a ring they alternate. */
function stations(wires: Wire[], sources: string[], sinks: string[], closed: boolean): Drawing {
  const lastSource = (sink: string) =>
    Math.max(...wires.filter(({ to }) => to.name === sink).map(({ from }) => sources.indexOf(from.name)));
  const stops = sources.flatMap((source, at) => [
    { kind: 'merge', end: source },
    ...sinks
      .filter((sink, place) => at === (closed ? place % sources.length : lastSource(sink)))
      .map((end) => ({ kind: 'split', end })),
  ]);
  return {
    junctions: stops.map(({ kind }, at) => `${kind} stop${at}`),
    channels: stops.flatMap(({ kind, end }, at): [string, string][] => [
      kind === 'merge' ? [end, `stop${at}`] : [`stop${at}`, end],
      ...(closed || at + 1 < stops.length
        ? [[`stop${at}`, `stop${(at + 1) % stops.length}`] as [string, string]]
        : []),
    ]),
  };
}

export function topologyLines(
  { shape, registers }: NonNullable<SystemSketch['topology']>,
  wires: Wire[],
  mayAskForRegisters: boolean,
) {
  const [sources, sinks] = [
    unique(wires.map(({ from }) => from.name)),
    unique(wires.map(({ to }) => to.name)),
  ];
  const { junctions, channels } =
    shape === 'bus'
      ? bus(sources, sinks)
      : shape === 'groups'
        ? groups(wires, sources, sinks, 2)
        : stations(wires, sources, sinks, shape === 'ring');
  const requests = ['', '', ' with min_registers = 1', ' with registers = 1', ' with registers = 2'];
  const request = (at: number) => (mayAskForRegisters ? requests[picked(registers, at)] : '');
  return [
    'topology {',
    ...junctions.map((junction) => `  ${junction};`),
    ...channels.map(([from, to], at) => `  channel ${from} -> ${to}${request(at)};`),
    '}',
  ];
}
