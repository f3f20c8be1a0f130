// What is still to happen to a beat from a channel on. Beats with the same fate need not be told apart there.
import { addressWidth } from '../design/component.js';
import type { Transmission } from '../design/transmissions.js';
import type { Channel, Netlist, NodeOf } from '../netlist/netlist.js';
import { flowsOn, inputOf } from '../netlist/queries.js';
import { forwarding, sinkCode } from '../primitives/endpoints.js';
import { append, getOrCreate, must, numbering } from '../support/collections.js';

/** The code that a sink needs with each transmission. */
export function sinkCodes(sink: NodeOf<'sink'>): Map<Transmission, bigint> {
  const flows = flowsOn(inputOf(sink));
  const forwarded = forwarding([...flows.values()].flat());
  const seesAddress = addressWidth(sink.endpoint.stream) > 0;
  return new Map(
    [...flows].map(([transmission, links]) => [
      transmission,
      seesAddress ? sinkCode(must(links[0]), forwarded) : 0n,
    ]),
  );
}

/** Numbers the fates on each channel from 0. */
export function findFates(netlist: Netlist): Map<Channel, Map<Transmission, number>> {
  const distances = new Map<Transmission, Map<Channel, number>>();
  for (const [route, path] of netlist.paths) {
    for (const [transmission] of route.transmissions) {
      const visited = getOrCreate(distances, transmission, () => new Map<Channel, number>());
      path.forEach((channel, distance) => visited.set(channel, distance));
    }
  }
  const places = new Map(
    netlist.nodes.flatMap((node) => node.outputs.map((output, at) => [output, at] as const)),
  );
  const atSinks = new Map(netlist.nodesOf('sink').map((sink) => [inputOf(sink), sinkCodes(sink)]));
  const fates = new Map(netlist.channels.map((channel) => [channel, new Map<Transmission, number>()]));
  const numberings = new Map<Channel, (key: string) => number>();
  for (const [transmission, visited] of distances) {
    const onward = new Map<object, string[]>();
    for (const [channel] of [...visited].sort(([, a], [, b]) => b - a)) {
      const key =
        atSinks.get(channel)?.get(transmission)?.toString() ?? must(onward.get(channel.to)).sort().join();
      const fate = getOrCreate(numberings, channel, () => numbering<string>())(key);
      must(fates.get(channel)).set(transmission, fate);
      append(onward, channel.from, `${places.get(channel)}:${fate}`);
    }
  }
  return fates;
}
