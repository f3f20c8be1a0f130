import { expect, test } from 'vitest';
import { payloadWidth } from '../../src/netlist/queries.js';
import { netlistFaults } from '../../src/netlist/verify.js';
import { buildText } from '../helpers/compile.js';
import { jobBefore } from '../helpers/passes.js';

const BUS =
  'topology { merge m; split p; channel a -> m; channel b -> m; channel m -> p; channel p -> c; channel p -> d; }';
const busOf = ({ netlist }) => netlist.channels.find(({ from }) => from.name === 'm');
const primitivesOf = ({ files }) => [...files.keys()].filter((name) => name.startsWith('weft_'));

test('a point-to-point link is wires, its address included', async () => {
  const built = await buildText(
    'system s { input a { valid; ready; eop; data[8]; address[3]; } output b { valid; ready; eop; data[8]; address[4]; } link a -> b; }',
  );
  expect([primitivesOf(built), built.top.estimate]).toEqual([[], { luts: 0, ffs: 0, lutram: 0 }]);
});

test('an identity or a constant address needs no converter', async () => {
  const built = await buildText(`system s {
    clock k; reset r; input a[4] { valid; ready; address[2]; } output b[4] { valid; ready; address[2]; }
    for i in 0..4 { for j in 0..4 { link a[i] @j -> b[j] @i; } }
  }`);
  expect(primitivesOf(built)).not.toContain('weft_converter.sv');
});

test('a shared channel is as wide as its widest user, and carries only what is read', async () => {
  const text = `system s {
    clock k; reset r;
    input a { valid; ready; data x: [30]; data spare: [99]; } input b { valid; ready; data y: [8]; data z: [12]; }
    output c { valid; data x: [30]; } output d { valid; data y: [8]; data z: [12]; }
    link a -> c; link b -> d; ${BUS}
  }`;
  expect(payloadWidth(busOf(await jobBefore('clocks', text)))).toBe(30 + 1);
  expect(payloadWidth(busOf(await jobBefore('clocks', text, { disabled: ['wire-sharing'] })))).toBe(50 + 1);
});

test('a channel carries only the address bits that still tell beats apart', async () => {
  const job = await jobBefore(
    'carriage',
    `system s {
    clock k; reset r; input a { valid; ready; address[32]; } input b { valid; ready; address[5]; }
    output c { valid; address[4]; } output d { valid; address[3]; }
    link a @2 -> c @8; link a @0x3000_0000 -> d @5; link b @16 -> c @9; link b @17 -> c @10, d @6; ${BUS}
  }`,
  );
  expect(busOf(job).code.width).toBe(2);
});

test('the invariants notice a netlist that is broken', async () => {
  const job = await jobBefore(
    'registers',
    `system s {
    clock k; reset r; input a { valid; ready; data; } input b { valid; ready; data; } output c { valid; data; } output d { valid; data; }
    link a -> c; link b -> d; ${BUS}
  }`,
  );
  const faults = () => netlistFaults(job.netlist, ['coded', 'carried', 'clocked', 'handshaken']);
  expect(faults()).toEqual([]);
  const bus = busOf(job);
  Object.assign(bus, { code: null, segments: [], routes: [] });
  bus.to.clock = null;
  expect(faults().join('\n')).toMatch(/wrong routes[^]*cannot tell[^]*nothing drives[^]*crosses clocks/);
});

test('behind a merge, the splits decode just the bits that name the sinks', async () => {
  const { top, warnings } = await buildText(`system s {
    clock k; reset r; input a[8] { valid; ready; eop; address[4]; } output b[8] { valid; ready; eop; address[3]; }
    for i in 0..8 { link a[i] @8 -> b[*] @i; for j in 0..8 { link a[i] @j -> b[j] @i; } }
  }`);
  expect([warnings, top.logicDepth <= 5]).toEqual([[], true]);
});
