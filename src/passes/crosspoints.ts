import { locksteps } from '../analysis/collisions.js';
import { insertNode } from '../netlist/edit.js';
import type { Route } from '../netlist/netlist.js';
import { channelName, isArbiter } from '../netlist/queries.js';
import type { Pass } from './pass.js';

/** LUT RAM holds this many beats as cheaply as two; flip-flops do not. */
const DEPTH_IN_MEMORY = 16;
const DEPTH_IN_FLOPS = 4;

function takesBuffering({ source, timed, links }: Route): boolean {
  return (
    source.stream.ready !== undefined &&
    !timed &&
    links.every((link) => !link.registers && link.fifo === 0 && !link.via)
  );
}

/** Expects merge modes. Leaves a FIFO between each split and each arbiter, so that a source need not wait for a busy merge. */
export const crosspoints: Pass = {
  name: 'crosspoints',
  summary: 'buffers the crosspoints of a crossbar, if the goal is throughput',
  run({ netlist, setting }) {
    if (setting.goal !== 'throughput') return;
    const inStep = new Set(locksteps(netlist, setting.system).flatMap(({ approaches }) => approaches.flat()));
    const depth = setting.target.delay.style === 'flops' ? DEPTH_IN_FLOPS : DEPTH_IN_MEMORY;
    for (const channel of netlist.channels.filter(({ from, to }) => from.kind === 'split' && isArbiter(to))) {
      if (channel.request || inStep.has(channel) || !channel.routes.every(takesBuffering)) continue;
      insertNode(netlist, channel, `${channelName(channel)}_fifo`, { kind: 'fifo', depth });
    }
  },
};
