// A small specification for each mistake. `»` marks where the diagnostic must point.
const CLOCKED = 'clock c; reset r;';
const PAIR = 'input a { valid; ready; data[8]; } output b { valid; ready; data[8]; }';
const ADDRESSED = 'input a { valid; address[2]; } output b { valid; address[1]; }';
const PACKETS = 'valid; ready; eop;';
const STAGE = 'module m { clock c; input i { valid; } output o { valid; } path i -> o latency 3; }';
const THROUGH = `${CLOCKED} input a { valid; } output b { valid; } instance u: m; link x: a -> u.i; link y: u.o -> b;`;
const BUSES = `${CLOCKED} input a: axi4; output b: axi4(ADDR = 12);`;
/** Keeps the page `OWN`, and passes the other two on. */
const NODE = `system node(OWN) { ${CLOCKED} input cpu: axi4; input west: axi4; output east: axi4; output mem: axi4;
  for i in 0..3 { if i == OWN { map cpu -> mem at i * 4096 size 4096; map west -> mem at i * 4096 size 4096; }
    else { map cpu -> east at i * 4096 size 4096; »map west -> east at i * 4096 size 4096; } } }`;
const RING = (count: number) => `system s { ${CLOCKED} for i in 0..${count} { instance n[i]: node(OWN = i);
  link n[i].east -> n[(i + 1) % ${count}].west; } export n[*].cpu; export n[*].mem; }`;
const TWO_CLOCKS = 'clock c; clock d; reset r;';

const NETWORK = `${CLOCKED} ${PAIR} network n: hoplite;`;

export const CASES: [code: string, text: string, says: string][] = [
  ['syntax', 'system s { clock c»\n reset r; }', 'expected `;`, found `reset`'],
  ['syntax', 'system s { »clok c; }', 'did you mean `clock`?'],
  ['syntax', 'system s { link a »→ b; }', 'write an arrow as ->'],
  ['syntax', 'system s { const A = 1 + »; }', 'expected a value'],
  ['syntax', 'system s { const A = »12ab; }', 'is not a number'],
  ['syntax', 'system s { } »/* open', 'never closed'],
  ['syntax', 'system s { clock c;»', 'found the end of the file'],
  ['bad-map', `system s { ${BUSES} map a -> b at »0x800 size 0x1000; }`, 'are 0x0 and 0x1000'],
  ['bad-map', NODE + RING(2), 'for 0x2000 goes round in a circle'],
  ['deadlock', NODE + RING(3), 'these ports wait for each other'],
  [
    'dead-segment',
    `system inner { ${CLOCKED} input a: axi4_lite; output b: axi4_lite; map a -> b at 0 size 0x1000; }
    system s { ${CLOCKED} input a: axi4_lite; instance u: inner; export u.b; »map a -> u.a at 0x4000 size 0x1000; }`,
    'every access there gets DECERR',
  ],
  [
    'ignored-importance',
    `system s { ${CLOCKED} input a[2]: axi4_lite; output b: axi4_lite; »map a[*] -> b at 0 size 0x1000 with importance = 0; }`,
    'transactions of `a[0]` wait for each other',
  ],
  [
    'may-collide',
    `system inner { ${CLOCKED} input i[2] { valid; ready; } output o { valid; ready; } link a: i[0] -> o; link b: i[1] -> o; exclusive a, b; }
    system s { clock p; clock q; reset r; input x on p { valid; ready; } input y on q { valid; ready; } instance u: inner on q; export u.o;
      »link a: x -> u.i[0]; link b: y -> u.i[1]; exclusive a, b; }`,
    'a crossing or a network before it',
  ],
  [
    'sink-needs-valid',
    `system s { ${CLOCKED} input a[2] with symbol = 8, first_symbol = low { valid; ready; eop; data[16]; }
      output b with symbol = 8, first_symbol = high { data[16]; } »link a[*] -> b; }`,
    'an arbiter before it',
  ],
  [
    'may-overwrite',
    `system s { ${CLOCKED} input a: axi4_lite; output b: axi4_lite(DATA = 64, STRB = false); »link a -> b; }`,
    'changes all 64',
  ],
  [
    'may-overwrite',
    `module m { ${CLOCKED} input b: axi4_lite(STRB = false); }
    system p { ${CLOCKED} input a: axi4(DATA = 32); instance k: m; »link a -> k.b; }
    system s { ${CLOCKED} input a: axi4(DATA = 64); instance u: p; link a -> u.a; }`,
    'the words beside it',
  ],
  ['aliased-segment', `system s { ${BUSES} map a -> b at 0 size »0x4000; }`, 'appears 4 times'],
  ['small-segment', `system s { ${BUSES} map a -> b at 0 size »0x100; }`, 'runs past the end'],
  ['unreadable-import', '»import "absent.weft";', 'there is no such file'],
  ['import-cycle', '»import "test.weft";', 'test.weft -> test.weft'],
  ['limit-exceeded', 'system s { for i in 0..»10 ** 12 { } }', 'statements run'],
  ['limit-exceeded', 'const A = »2 ** 2 ** 40;', 'bits in an integer'],
  ['limit-exceeded', 'system s(N = 0) { instance u: »s(N = N + 1); }', 'levels of hierarchy'],
  ['no-system', '»module m {}', 'has no `system`'],
  ['unknown-name', 'const WIDTH = 1; system s { const A = »WIDHT; }', 'did you mean `WIDTH`?'],
  [
    'unknown-name',
    `${STAGE} system s { clock c; input a { valid; } instance u: m; link a -> u.»in; }`,
    'did you mean `i`?',
  ],
  ['unknown-name', `system s { ${PAIR} link a -> b with »regsters = 1; }`, 'did you mean `registers`?'],
  ['unknown-name', 'module m(A = 1) {} system s { instance u: m(»B = 2); }', 'has no parameter `B`'],
  ['duplicate-name', 'system s { clock c; reset »c; }', 'declared twice'],
  ['duplicate-name', 'module m {} system s { for i in 0..2 { instance »u: m; } }', 'give each its own index'],
  ['illegal-name', 'module m {} system s { instance »buf: m; }', 'SystemVerilog keyword'],
  ['illegal-name', 'module m {} system s { instance u[1]: m; instance »u_0: m; }', 'becomes `u_0`'],
  ['illegal-name', 'system »weft_merge {}', "weft's primitives"],
  ['misplaced-statement', 'module m { »link a -> b; } system s { instance u: m; }', 'belongs in a system'],
  ['wrong-type', 'system s { input a { data[»"wide"]; } }', 'expected an integer'],
  ['bad-value', 'const A = »1 / 0; system s {}', 'division by zero'],
  ['bad-value', `system s { ${PAIR} link a -> b with importance = »2; }`, 'from 0 to 1'],
  ['bad-value', 'system s { instance u: »s; }', 'contains itself'],
  ['bad-value', 'system s { option topology = »crosbar; }', 'did you mean `crossbar`?'],
  ['bad-index', 'system s { input a[2] { valid; } output b { valid; } link »a[2] -> b; }', 'up to `a[1]`'],
  ['bad-index', 'system s { input a[2] { valid; } output b { valid; } link »a -> b; }', 'takes one index'],
  [
    'latency-as-value',
    'module m(W = 1) { input i { data[»W]; } } system s { input a { data; } instance u: m(W = latency(x)); link x: a -> u.i; }',
    'nothing can depend on it',
  ],
  ['bad-signal', 'system s { input a { »valid[2]; } }', 'one bit wide'],
  [
    'port-conflict',
    'system s { input a { data b_valid; } input a_b { } input b { »valid; } }',
    'bound twice',
  ],
  [
    'bad-path',
    'module m { input i { valid; } output o { valid; } path »o -> i latency 1; } system s { instance u: m; }',
    'not an input',
  ],
  ['ambiguous-clock', 'system s { clock c; clock d; input »a { valid; } }', '`on c` or `on d`'],
  [
    'ambiguous-clock',
    'module m { clock x; } system s { clock c; clock d; instance »u: m; }',
    'none is linked to `u.x`',
  ],
  ['ambiguous-reset', 'module m { reset x; } system s { reset p; reset q; instance »u: m; }', 'option reset'],
  ['ambiguous-reset', `system s { clock c; ${PAIR} »link a -> b with registers = 1; }`, 'add `reset rst;`'],
  ['missing-clock', `system s { ${PAIR} »link a -> b with registers = 1; }`, 'add `clock clk;`'],
  ['wrong-endpoint', `system s { ${PAIR} link »b -> a; }`, 'nothing can start there'],
  ['wrong-endpoint', `system s { clock c; ${PAIR} link a -> »c; }`, 'is a clock'],
  [
    'multiple-drivers',
    'system s { conduit p { input x; output y; } tie p.y = 1; »link p.x -> p.y; }',
    'driven twice',
  ],
  ['undriven-input', 'module m { conduit p { input x; } } system s { instance »u: m; }', 'tie u.p.x = 0;'],
  [
    'width-mismatch',
    'system s { input a { data[8]; } output b { data[9]; } »link a -> b; }',
    '8 bits at `a`, but 9',
  ],
  ['bad-address', `system s { ${ADDRESSED} link a @»4 -> b; }`, 'needs 3 bits'],
  ['bad-address', `system s { ${PAIR} link a @»0 -> b; }`, 'has no `address`'],
  ['bad-address', `system s { ${ADDRESSED} link a -> »b; }`, 'passes on an address of 2 bits'],
  ['duplicate-link', `system s { ${PAIR} link a -> b; »link a -> b; }`, 'stated twice'],
  [
    'sink-reached-twice',
    `system s { ${ADDRESSED} link a @0..3 -> b @0; »link a @2 -> b @1; }`,
    'with the address 2',
  ],
  ['bad-exclusive', `system s { ${PAIR} link x: a -> b; »exclusive x, x; }`, 'two operands'],
  ['bad-constraint', `system s { ${PAIR} link x: a -> b; sync »latency(x) != 1; }`, 'one comparison'],
  [
    'broken-chain',
    `${STAGE.replace('path i -> o latency 3;', '')} system s { ${THROUGH} sync latency(x, »y) == 3; }`,
    'add `path i -> o latency N;`',
  ],
  [
    'bad-topology',
    `system s { ${PAIR} link a -> b; topology { merge m; channel a -> b; »channel a -> m; } }`,
    'only a split',
  ],
  [
    'no-route',
    `system s { ${PAIR} »link a -> b; topology { merge m; channel a -> m; } }`,
    '`b` has no channel',
  ],
  [
    'deadlock',
    `system s { ${CLOCKED} input a[2] { ${PACKETS} } output b[2] { ${PACKETS} } »link a[0] -> b[*]; link a[1] -> b[*];
      topology { split p[2]; merge m[2]; for i in 0..2 { channel a[i] -> p[i]; channel p[i] -> m[*]; channel m[i] -> b[i]; } } }`,
    'can each hold a merge that another waits for',
  ],
  [
    'deadlock',
    `system s { ${CLOCKED} input a[2] { valid; ready; } output b[2] { valid; ready; } for i in 0..2 { »link a[i] -> b[1 - i]; }
      topology { split p[2]; merge m[2]; for i in 0..2 { channel a[i] -> m[i]; channel m[i] -> p[i]; channel p[i] -> b[i]; channel p[i] -> m[1 - i]; } } }`,
    'wait for each other in a circle',
  ],
  [
    'deadlock',
    `module m { clock c; input i { valid; ready; } output o { valid; ready; } path i -> o latency 1; }
     system s { ${CLOCKED} input a { valid; ready; } output b { valid; ready; } instance u: m; »link a -> u.i; link u.o -> b;
      topology { merge g; split p; channel a -> g; channel u.o -> g; channel g -> p; channel p -> u.i; channel p -> b; } }`,
    'cannot share a channel with its requests',
  ],
  [
    'deadlock',
    `system inner { ${CLOCKED} input i[2] { ${PACKETS} } output o { ${PACKETS} } link i[*] -> o; }
     system s { ${CLOCKED} input a { ${PACKETS} } instance u: inner; export u.o; »link a -> u.i[*]; }`,
    'its own other copy',
  ],
  [
    'source-cannot-stall',
    'system s { input a { valid; } output b { valid; ready; } »link a -> b; }',
    'never_stalls',
  ],
  [
    'source-cannot-stall',
    `system s { ${CLOCKED} input a[2] { valid; } output b { valid; } »link a[*] -> b; }`,
    'wait its turn at a merge',
  ],
  [
    'sink-needs-valid',
    `system s { ${CLOCKED} input a[2] { valid; ready; } output b { data; } »link a[*] -> b; }`.replace(
      'ready;',
      'ready; data;',
    ),
    'an arbiter',
  ],
  [
    'sink-needs-valid',
    'system s { input a { data; address; } output b { data; } »link a @1 -> b; }',
    'steers by address',
  ],
  [
    'latency-not-fixed',
    `system s { ${TWO_CLOCKS} input a on c { valid; ready; } output b on d { valid; } link x: a -> b; sync »latency(x) == 9; }`,
    'crosses clocks',
  ],
  ['infeasible', `${STAGE} system s { ${THROUGH} »sync latency(x, y) < 3; }`, 'registers only add latency'],
  [
    'infeasible',
    `${STAGE} system s { ${THROUGH} »sync 2 * latency(x) == 2 * latency(y) + 1; }`,
    'can meet this',
  ],
  [
    'ambiguous-clock',
    'system inner { clock c with mhz = 100; } system s { clock c with mhz = 200; instance »u: inner; }',
    'declared as 100 MHz',
  ],
  [
    'deadlock',
    `module m { clock c; input i { valid; ready; } output o { valid; ready; } path i -> o latency 1; }
     system s { ${CLOCKED} instance u[2]: m; »link u[0].o -> u[1].i; link u[1].o -> u[0].i;
      topology { merge g; split p; channel u[*].o -> g; channel g -> p; channel p -> u[*].i; } }`,
    'in a circle',
  ],
  [
    'deadlock',
    `system fan { ${CLOCKED} input i { ${PACKETS} } output o[2] { ${PACKETS} } link i -> o[*]; }
     system s { ${CLOCKED} output b[2] { ${PACKETS} } instance »u[2]: fan; export u[*].i; for k in 0..2 { link u[*].o[k] -> b[k]; } }`,
    '`u[',
  ],
  [
    'bad-value',
    `const SLOW = 1/8; system s { ${NETWORK} link a -> b with via = n, »rate = SLOW; }`,
    'write `rate = 1/8` there',
  ],
  ['bad-value', `system s { ${NETWORK} link a -> b with via = »m; }`, 'did you mean `n`?'],
  ['bad-network', `system s { ${NETWORK} link a -> b with »deadline = 9; }`, 'add `via = NETWORK`'],
  [
    'bad-network',
    `system s { ${CLOCKED} ${PAIR} network n: hoplite(cols = 2) { place a at »2, 0; } }`,
    'has no column 2',
  ],
  [
    'bad-network',
    `system s { ${CLOCKED} ${PAIR} network »n: hoplite(cols = 1, rows = 1); link a -> b with via = n; }`,
    'too small',
  ],
  [
    'latency-not-fixed',
    `system s { ${NETWORK} link x: a -> b with via = n; sync »latency(x) == 9; }`,
    'give it a `deadline`',
  ],
  [
    'source-cannot-stall',
    `system s { ${NETWORK} input e { valid; data[8]; } »link e -> b with via = n; }`,
    'never_stalls',
  ],
  [
    'unprovable',
    `system s { ${CLOCKED} input a[2] { valid; ready; } output b { valid; } network »n: hoplite; link a[*] -> b with via = n, rate = 3/5; }`,
    'a[0] -> b and a[1] -> b',
  ],
  [
    'source-cannot-stall',
    'system s { clock c with mhz = 1; clock d with mhz = 2; reset r; input a on c { valid; } output b on d { valid; } network n: hoplite on c; »link a -> b with via = n; }',
    'never_stalls',
  ],
  [
    'may-repeat',
    'system inner { input i { valid; ready; } output o { ready; } »link i -> o; } system s { instance u: inner; export u.i; export u.o; }',
    'guarantee 4',
  ],
  [
    'deadline-missed',
    `system s { ${NETWORK} »link a -> b with via = n, rate = 1/20, deadline = 10; }`,
    'raise its `rate`',
  ],
  [
    'may-livelock',
    `system s { ${CLOCKED} ${PAIR} network »n: hoplite(router = "q"); link a -> b with via = n; }`,
    'guarantee 5',
  ],
  [
    'may-collide',
    `system inner { ${CLOCKED} input i[2] { valid; ready; } output o { valid; ready; } for k in 0..2 { link l[k]: i[k] -> o; } exclusive l[*]; }
     system s { ${CLOCKED} input a[2] { valid; ready; } instance u: inner; export u.o; for k in 0..2 { »link l[k]: a[k] -> u.i[k] with fifo = 4; } exclusive l[*]; }`,
    'relies on',
  ],
  [
    'may-deadlock',
    `module m { clock c; input i[2] { valid; ready; } output o { valid; ready; } path i[*] -> o latency 1; }
     system s { ${CLOCKED} input a[2] { valid; ready; } instance u: m; export u.o; for k in 0..2 { »link a[k] -> u.i[k]; }
      topology { merge g; split p; channel a[*] -> g; channel g -> p; channel p -> u.i[*]; } }`,
    'separate channels',
  ],
  [
    'may-overflow',
    `system inner { ${TWO_CLOCKS} input i on c { valid; } output o on c { valid; } link i -> o with registers = 1; }
     system s { clock c; clock d; reset r on c; input a on c { valid; } instance u: inner; export u.o; »link a -> u.i; }`,
    'leaves reset before',
  ],
  [
    'may-repeat',
    `system inner { input i { ready; data; } output o { valid; ready; data; } link i -> o; }
     system s { input a { valid; ready; data; } instance u: inner; export u.o; »link a -> u.i; }`,
    'guarantee 4',
  ],
  ['unlinked-interface', 'system s { input »a { valid; } }', 'its beats are dropped'],
  [
    'undriven-tag',
    'system s { input a { data colour: [2]; } output b { data color: [2]; } »link a -> b; }',
    'did you mean `colour`?',
  ],
  ['dropped-keep', 'system s { input a: axis(KEEP = true); output b: axis; »link a -> b; }', 'null bytes'],
  [
    'unused-channel',
    `system s { ${PAIR} link a -> b; topology { split p; merge m; channel a -> p; channel p -> b; »channel p -> m; } }`,
    'left out',
  ],
  [
    'may-deadlock',
    `module m { clock c; input i { ${PACKETS} } output o { ${PACKETS} } }
     system s { ${CLOCKED} instance u[3]: m; for k in 0..3 { »link u[k].o -> u[(k + 1) % 3].i, u[(k + 2) % 3].i; } }`,
    'guarantee 5',
  ],
  [
    'may-overflow',
    `system s { ${TWO_CLOCKS} input a on c { valid; } output b on d { valid; } »link a -> b; }`,
    'guarantee 1',
  ],
  [
    'may-repeat',
    `system s { ${CLOCKED} input a { ready; data; } output b { data; } output o { valid; ready; data; } »link a -> b, o; }`,
    'takes a beat again',
  ],
  [
    'constraint-through-arbiter',
    `system s { ${CLOCKED} input a[2] { valid; ready; } output b { valid; } link x: a[*] -> b; sync »latency(x) == 1; }`,
    'no other beat competes',
  ],
  [
    'depth-not-met',
    `module m { output o with logic_depth = 9 { valid; } } system s { ${CLOCKED} instance u: m; output b { valid; } »link u.o -> b; }`,
    'depth is 9, above the limit of 5, on the path through u.o',
  ],
];
