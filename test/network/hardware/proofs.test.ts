import { describe } from 'vitest';
import { itCatches, itProves } from '../../primitives/prover.js';

describe('weft_regulator', () => {
  const harness = { top: 'prove_regulator' };
  const module = 'weft_regulator';

  itProves(
    harness,
    [
      [1, 1, 1],
      [1, 4, 1],
      [1, 4, 3],
      [6, 25, 1],
      [3, 8, 2],
      [4, 5, 4],
    ].map(([FLITS, CYCLES, BURST]) => ({ FLITS, CYCLES, BURST })),
  );
  itCatches(harness, [
    {
      what: 'a full bucket that gathers a fraction of a token',
      module,
      from: "BITS'(FULL - FLITS)",
      to: "BITS'(FULL + 1)",
      parameters: { CYCLES: 4, BURST: 3 },
      raises: ['over_curve'],
    },
    {
      what: 'a bucket that gains nothing while it sends',
      module,
      from: "BITS'(FLITS - CYCLES)",
      to: "BITS'(-CYCLES)",
      parameters: { CYCLES: 4 },
      raises: ['token_withheld'],
    },
  ]);
});

describe('weft_injector', () => {
  const harness = { top: 'prove_injector' };

  itProves(harness, [{ N: 2 }, { N: 9 }]);
  itCatches(harness, [
    {
      what: 'a blocked flow that holds up the others',
      module: 'weft_injector',
      from: ' & i_open[N-2:0]',
      to: '',
      parameters: {},
      raises: ['wrong_flow'],
    },
  ]);
});

describe('the routers', () => {
  const harness = { top: 'prove_router' };

  itProves(harness, [
    { HOPLITE: true },
    { RT: true },
    { RT: true, STAR: true },
    { BUF: true, DEPTH: 0 },
    { BUF: true, DEPTH: 1 },
    { BUF: true, DEPTH: 2 },
    { BUF: true, DEPTH: 3 },
    { BUF: true, UPHILL: true, DEPTH: 1 },
    { BP: true, STALLS: true },
    { BP: true, DEPTH: 1 },
    { Q: true },
    { Q: true, STAR: true },
  ]);
  itCatches(harness, [
    {
      what: 'a deflected flit that is dropped',
      module: 'weft_router_rt',
      from: '(!turns || i_north_valid)',
      to: '!turns',
      parameters: { RT: true },
      raises: ['lost'],
    },
    {
      what: 'a client that is let into a crowded router',
      module: 'weft_router_q',
      from: ' && !(west_passes && buffer_passes)',
      to: '',
      parameters: { Q: true },
      raises: ['lost'],
    },
    {
      what: 'an east register that does not hold its flit',
      module: 'weft_router_bp',
      from: 'if (!east_holds)',
      to: "if (1'b1)",
      parameters: { BP: true, STALLS: true },
      raises: ['lost', 'duplicated'],
    },
    {
      what: 'a flit that climbs from its own row',
      module: 'weft_router_buf',
      from: "< ROW_BITS'(ROW)",
      to: "<= ROW_BITS'(ROW)",
      parameters: { BUF: true, UPHILL: true, DEPTH: 1 },
      raises: ['misrouted'],
    },
  ]);
});
