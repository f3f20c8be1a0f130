// Constraints on latencies. Each is true of one assignment that any topology allows, so none may be refused.
import type { Face } from './faces.js';
import { fifoOf, type Exclusive, type Wire } from './links.js';
import { picked, type PipelineSketch, type Sketch, type StageSketch, type SystemSketch } from './sketch.js';

export interface Passage {
  from: Face;
  to: Face;
  latency: number;
}

export type Witness = (wire: Wire) => number;

/** Stages right after a source and right before a sink. Only a plain crossbar has room for stages of one route alone. */
export function witnessFor(
  system: SystemSketch,
  promises: Exclusive[],
  wires: Wire[],
  mustCut: (sink: Face) => boolean,
  whole: Sketch,
): Witness {
  const isPlain = promises.length === 0 && !system.topology && !whole.packets;
  const hasFifo = wires.some((wire) => fifoOf(wire, whole) !== null);
  return ({ from, to, lead }) =>
    (promises.length > 0 ? 0 : from.delay % 3) +
    Math.max(to.delay, Number(mustCut(to))) +
    Number(hasFifo) +
    (isPlain ? lead.delay : 0);
}

export function pathText(
  from: string,
  to: string,
  { latency, depth, readyDepth }: StageSketch,
  handshakes: boolean,
) {
  const timing = latency > 0 ? `latency ${latency}` : `logic_depth ${depth}`;
  return `path ${from} -> ${to} ${timing}${handshakes && readyDepth ? ` ready_depth ${depth}` : ''};`;
}

export const TIMER = 'module timer(CYCLES = 0) { }';

export function constraintLines(
  system: SystemSketch,
  wires: Wire[],
  passages: Passage[],
  witness: Witness,
  on: string,
  whole: Sketch,
) {
  const timed = wires.filter(({ from, to, via }) => whole.careless || (from.clock === to.clock && !via));
  if (timed.length === 0) return [];
  const chains = passages.flatMap(({ from, to, latency }) => {
    const [first, second] = [timed.find((wire) => wire.to === from), timed.find((wire) => wire.from === to)];
    return first && second
      ? [
          {
            text: `latency(${first.name}, ${second.name})`,
            cycles: witness(first) + latency + witness(second),
          },
        ]
      : [];
  });
  const single = (wire: Wire) => ({ text: `latency(${wire.name})`, cycles: witness(wire) });
  return (system.constraints ?? []).map(({ kind, first, second, relation, factor }, at) => {
    const left =
      kind !== 'absolute' && kind !== 'relative' && chains.length > 0
        ? picked(chains, first)
        : single(picked(timed, first));
    if (kind === 'query') return `instance timer${at}: timer(CYCLES = ${factor} * ${left.text} + 1)${on};`;
    const right = kind === 'absolute' ? { text: '0', cycles: 0 } : single(picked(timed, second));
    const gap = factor * left.cycles - right.cycles + ({ '<': 1, '>': -1 }[relation as string] ?? 0);
    const offset = gap === 0 ? '' : gap < 0 ? ` - ${-gap}` : ` + ${gap}`;
    const bound = left.text === right.text ? String(gap + right.cycles) : `${right.text}${offset}`;
    return `sync ${factor === 1 ? '' : `${factor} * `}${left.text} ${relation} ${bound};`;
  });
}

export function contradiction([wire]: Wire[]) {
  return wire ? [`sync latency(${wire.name}) >= 3;`, `sync 2 * latency(${wire.name}) < 6;`] : [];
}

/** The definitions that a pipeline needs, and its statements. `on` is the clause for its clock. */
export function pipelineText(
  { branches, handshake, lacksValid, stated, queried }: PipelineSketch,
  prefix: string,
  on: string,
  whole: Sketch,
) {
  const signals = `{ ${lacksValid && !handshake ? '' : 'valid; '}${handshake ? 'ready; ' : ''}data[W]; }`;
  const definitions: string[] = [];
  const lines = [`const W = ${whole.dataWidth};`, `input launch${on} ${signals}`];
  const chains = branches.map((stages, branch) => {
    let [source, width] = ['launch', whole.dataWidth];
    const names = [...stages, null].map((stage, at) => {
      const [name, instance] = [`b${branch}_${at}`, `stage${branch}_${at}`];
      if (!stage) {
        lines.push(
          `output end${branch}${on} ${signals.replace('W', String(width))}`,
          `link ${name}: ${source} -> end${branch};`,
        );
        return name;
      }
      const component = `${prefix}_${instance}`;
      const ports = `clock clk; input i ${signals} output o ${signals.replace('W', 'V')}`;
      definitions.push(
        `module ${component}(W = 1, V = 1) { ${ports} ${pathText('i', 'o', stage, handshake)} }`,
      );
      if (stage.wrapped) {
        definitions.push(
          `system ${component}_box(W = 1, V = 1) { ${ports} reset rst; instance m: ${component}(W = W, V = V); link i -> m.i; link m.o -> o; }`,
        );
      }
      const next = picked([4, 40, width], stage.depth);
      lines.push(
        `instance ${instance}: ${component}${stage.wrapped ? '_box' : ''}(W = ${width}, V = ${next})${on};`,
        `link ${name}: ${source} -> ${instance}.i;`,
      );
      [source, width] = [`${instance}.o`, next];
      return name;
    });
    return `latency(${names.join(', ')})`;
  });
  if (stated === 'align')
    lines.push(`align ${branches.map((_, branch) => `end${branch}`).join(', ')} from launch;`);
  else lines.push(...chains.slice(1).map((chain) => `sync ${chains[0]} == ${chain};`));
  if (queried) lines.push(`instance watch: timer(CYCLES = ${chains[1]})${on};`);
  return { definitions, lines };
}
