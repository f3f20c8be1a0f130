import { expect, test } from 'vitest';
import { OPTIMIZATIONS } from '../../src/analysis/setting.js';
import { costOf } from '../../src/target/target.js';
import { buildText } from '../helpers/compile.js';

const HANDSHAKE = 'valid; ready; data[32];';
const BUS = 'topology { merge m; split p; channel a[*] -> m; channel m -> p; channel p -> b[*]; }';

/** For each optimization, a system that is larger, or else deeper, without it. */
const GAINS = {
  'topology-search': `input a[3] { ${HANDSHAKE} } output b[3] { ${HANDSHAKE} } for i in 0..3 { link a[i] -> b[*]; }`,
  'exclusive-merges': `input a[2] { ${HANDSHAKE} } output b { ${HANDSHAKE} } for i in 0..2 { link l[i]: a[i] -> b; } exclusive l[*];`,
  'registered-grants': `option max_logic_depth = 4; input a[16] { ${HANDSHAKE} } output b { ${HANDSHAKE} } link a[*] -> b;`,
  trees: `option max_logic_depth = 3; input a[32] { ${HANDSHAKE} } output b { ${HANDSHAKE} } link a[*] -> b;`,
  'address-encoding': `input a[4] { ${HANDSHAKE} } output b { ${HANDSHAKE} address[2]; } for i in 0..4 { link a[i] -> b @(i + 1) % 4; }`,
  'wire-sharing': `for i in 0..2 { input a[i] { valid; ready; data[32 + i]; } output b[i] { valid; data[32 + i]; } link a[i] -> b[i]; } ${BUS}`,
  'clock-placement': `clock d; input a on c { ${HANDSHAKE} } output b[3] on d { ${HANDSHAKE} } link a -> b[*];`,
  'forward-buffers': `input a { ${HANDSHAKE} } output b { ${HANDSHAKE} } link l: a -> b; sync latency(l) == 1;`,
  'shared-chains': `input a { valid; data[32]; } output b[3] { valid; data[32]; } for i in 0..3 { link l[i]: a -> b[i]; sync latency(l[i]) == i; }`,
  'memory-delays': `input a { valid; data[32]; } output b { valid; data[32]; } link l: a -> b; sync latency(l) == 20;`,
};

test.each(Object.keys(OPTIMIZATIONS))('%s gains something, and can be turned off', async (name) => {
  const text = `system s { clock c; reset r; ${GAINS[name]} }`;
  const [on, off] = [(await buildText(text)).top, (await buildText(text, { disabled: new Set([name]) })).top];
  if (name === 'trees') expect([on.logicDepth, off.logicDepth > 3]).toEqual([3, true]);
  else expect(costOf(on.estimate)).toBeLessThan(costOf(off.estimate));
});
