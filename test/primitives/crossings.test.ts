// What crosses between the clocks of the dual-clock FIFO, read from its netlist. That the two pointers change one bit
// at a time is proved in free-clock-proofs.test.ts.
import { expect, it } from 'vitest';
import { type Bit, inputsOf, isFlipFlop, type Netlist, originFinder, synthesize } from './netlist.js';

const TOP = 'weft_dual_clock_fifo';

// The timing constraints that the compiler writes refer to these names.
const ALLOWED = [
  'flush_q -> synchronizer flush_meta_q, flush_sync_q',
  'read_gray_q -> synchronizer read_gray_meta_q, read_gray_sync_q',
  'words_q -> logic -> o_data',
  'write_clear_q -> asynchronous reset of clear_sync.reset_meta_q',
  'write_clear_q -> asynchronous reset of clear_sync.reset_sync_q',
  'write_gray_q -> synchronizer write_gray_meta_q, write_gray_sync_q',
];

function inspect(netlist: Netlist) {
  const cells = Object.values(netlist.cells);
  const flops = cells.filter(isFlipFlop).map((cell) => ({
    q: cell.connections.Q![0]!,
    clock: cell.connections.C![0]!,
    pins: inputsOf(cell),
    asynchronous: /^\$_DFFE?_[PN][PN][01]/.test(cell.type),
  }));
  const clockOf = new Map(flops.map(({ q, clock }) => [q, clock]));
  for (const [name, { direction, bits }] of Object.entries(netlist.ports)) {
    const side = name.startsWith('i_') ? 'i_clk' : 'o_clk';
    if (direction === 'input') for (const bit of bits) clockOf.set(bit, netlist.ports[side]!.bits[0]!);
  }
  const netsOf = (bit: Bit) => Object.entries(netlist.netnames).filter(([, { bits }]) => bits.includes(bit));

  function nameOf(bit: Bit): string {
    const names = netsOf(bit).map(([name]) => name.replace(/\[\d+\]$/, ''));
    return (
      names.find((name) => /^[\w.]+_q$/.test(name)) ??
      names.find((name) => name in netlist.ports) ??
      `net ${bit}`
    );
  }

  /** The second stage, if `first` feeds nothing but the data pin of one flip-flop on its clock, and both are marked. */
  function secondStage(first: Bit): Bit | undefined {
    const readers = cells.filter((cell) => inputsOf(cell).some(([, bit]) => bit === first));
    const second = flops.find(
      ({ clock, pins }) => clock === clockOf.get(first) && new Map(pins).get('D') === first,
    );
    const isMarked = (bit: Bit) => netsOf(bit).some(([, { attributes }]) => attributes.ASYNC_REG === 'TRUE');
    return readers.length === 1 && second && isMarked(first) && isMarked(second.q) ? second.q : undefined;
  }

  return { flops, clockOf, nameOf, secondStage, originsOf: originFinder(netlist) };
}

function crossings(netlist: Netlist): string[] {
  const { flops, clockOf, nameOf, secondStage, originsOf } = inspect(netlist);
  const foreign = (bit: Bit, clock: Bit) =>
    [...originsOf(bit)].filter((origin) => (clockOf.get(origin) ?? clock) !== clock);
  const found = new Set<string>();
  for (const { q, clock, pins, asynchronous } of flops) {
    for (const [pin, bit] of pins) {
      for (const origin of foreign(bit, clock)) {
        const second = pin === 'D' && bit === origin ? secondStage(q) : undefined;
        const isReset = asynchronous && pin === 'R' && originsOf(bit).size === 1;
        const end = isReset
          ? `asynchronous reset of ${nameOf(q)}`
          : second !== undefined
            ? `synchronizer ${nameOf(q)}, ${nameOf(second)}`
            : `${bit === origin ? '' : 'logic -> '}${nameOf(q)}`;
        found.add(`${nameOf(origin)} -> ${end}`);
      }
    }
  }
  for (const [name, { bits }] of Object.entries(netlist.ports)) {
    const clock = netlist.ports[`${name[0]}_clk`]!.bits[0]!;
    for (const origin of bits.flatMap((bit) => foreign(bit, clock)))
      found.add(`${nameOf(origin)} -> port ${name}`);
  }
  return [...found].sort();
}

/** The registers that a reset can change between edges, and that their own side reads other than to load them. */
function unsafelyCleared(netlist: Netlist): string[] {
  const { flops, clockOf, nameOf, originsOf } = inspect(netlist);
  const cleared = new Set(flops.filter(({ asynchronous }) => asynchronous).map(({ q }) => q));
  const read = [
    ...flops
      .filter(({ asynchronous }) => !asynchronous)
      .flatMap(({ clock, pins }) =>
        pins.flatMap(([, bit]) => [...originsOf(bit)]).filter((origin) => clockOf.get(origin) === clock),
      ),
    ...Object.values(netlist.ports).flatMap(({ bits }) => bits.flatMap((bit) => [...originsOf(bit)])),
  ];
  return [...new Set(read.filter((bit) => cleared.has(bit)).map(nameOf))].sort();
}

it.each([
  { W: 1, BITS: 2 },
  { W: 3, BITS: 4 },
  { W: 2, BITS: 5 },
])('only the stated signals cross with W=$W BITS=$BITS', async (parameters) => {
  const netlist = await synthesize(TOP, parameters);
  expect(crossings(netlist)).toEqual(ALLOWED);
  expect(unsafelyCleared(netlist)).toEqual(['clear_sync.reset_sync_q']);
});

it.each([
  {
    what: 'Gray coding after the register',
    from: 'write_gray_meta_q, write_gray_q}',
    to: 'write_gray_meta_q, write_q ^ (write_q >> 1)}',
    found: 'write_q -> logic -> write_gray_meta_q',
  },
  {
    what: 'a binary pointer',
    from: 'read_gray_meta_q, read_gray_q}',
    to: 'read_gray_meta_q, read_q}',
    found: 'read_q -> synchronizer read_gray_meta_q, read_gray_sync_q',
  },
  {
    what: 'a synchronizer of one stage',
    from: '!= write_gray_sync_q',
    to: '!= write_gray_meta_q',
    found: 'write_gray_q -> write_gray_meta_q',
  },
  {
    what: 'a pointer with no synchronizer',
    from: '(read_gray_sync_q ^ LAP)',
    to: '(read_gray_q ^ LAP)',
    found: 'read_gray_q -> port i_ready',
  },
  {
    what: 'a clear that can glitch',
    from: '.i_rst(write_clear_q)',
    to: '.i_rst(write_clear)',
    found: 'i_rst -> logic -> clear_sync.reset_meta_q',
  },
])('finds $what', async ({ from, to, found }) => {
  expect(crossings(await synthesize(TOP, { BITS: 2 }, { module: TOP, from, to }))).toContain(found);
});

it('finds logic that reads an asynchronously cleared pointer', async () => {
  const fault = { module: TOP, from: '(read_q ^ (read_q >> 1)) !=', to: 'read_gray_q !=' };
  expect(unsafelyCleared(await synthesize(TOP, { BITS: 2 }, fault))).toContain('read_gray_q');
});
