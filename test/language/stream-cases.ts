// The diagnostics of converters and port formats, in the form of diagnostic-cases.ts.
const FACE = '{ valid; ready; data[8]; }';
const HALVED = 'clock clk; reset rst; input a: axis(DATA = 64); output b: axis;';

/** A marked link between two interfaces, each given by its protocol or its signals. */
function linked(source: string, sink: string, rest = 'with resize') {
  const face = (text: string) => (text.startsWith('{') ? ` ${text}` : `: ${text};`);
  return `system s { clock clk; reset rst; input a${face(source)} output b${face(sink)} »link a -> b ${rest}; }`;
}

// prettier-ignore
export const STREAM_CASES = [
  ['width-mismatch', linked('axis(DATA = 64)', 'axis', ''), '`with resize`'],
  ['width-mismatch', linked('axis(DATA = 64, USER = 3)', 'axis(USER = 2)'), 'belongs to a beat'],
  ['bad-conversion', linked('avalon_st(DATA = 20, SYMBOL = 10)', 'axis(KEEP = true)'), 'counts symbols of 8 bits'],
  ['bad-conversion', linked('avalon_st(EMPTY = 2)', 'avalon_st(SYMBOL = 16, EMPTY = 2)', ''), 'counts symbols of 8 bits'],
  ['bad-conversion', linked('axis(DATA = 12, KEEP = true)', 'axis(DATA = 24, KEEP = true)'), 'one whole symbol for each bit'],
  ['bad-conversion', linked('axis(DATA = 12)', 'axis'), 'no whole number of symbols'],
  ['bad-conversion', linked('axis(DEST = 11)', 'avalon_st(CHANNEL = 11)', ''), 'interleaved = false'],
  ['limit-exceeded', linked('axis(DATA = 2002)', 'axis(DATA = 3)'), 'symbols in a converted beat'],
  ['may-pad', linked('axis(DATA = 8)', 'axis'), 'a packet ends'],
  ['may-pad', linked('axis(DATA = 8, LAST = false, ID = 1)', 'axis(ID = 1)'), '`tid` changes'],
  ['dropped-keep', linked('avalon_st(EMPTY = 2)', 'axis', ''), '`with resize` takes them out'],
  ['source-cannot-stall', linked('{ valid; data[16]; }', '{ valid; data[8]; }'), 'fifo = N, never_stalls'],
  ['source-cannot-stall', linked('{ valid; data[32]; }', 'avalon_st(READY_LATENCY = 1)', 'with never_stalls'), 'ready latency'],
  ['sink-needs-valid', linked('{ valid; data[8]; }', '{ data[16]; }'), 'a converter'],
  ['bad-network', linked('axis(DATA = 64)', 'axis', 'with resize, via = n; network n: hoplite'), 'lead to a subsystem'],
  ['deadline-missed', linked('avalon_st', 'avalon_st', 'with via = n, deadline = 99; network n: hoplite'), 'retracts = false'],
  ['latency-not-fixed', `system s { ${HALVED} link l: a -> b with resize; sync »latency(l) == 2; }`, 'cut or joined'],
  ['latency-not-fixed', `system u { ${HALVED} link a -> b with resize; } system s { ${HALVED} instance i: u; link a -> i.a; link i.b -> b; »align b from a; }`, 'cut or joined'],
  ['may-collide', `system u { clock clk; input a[2] ${FACE} output b ${FACE} for i in 0..2 { link l[i]: a[i] -> b; } exclusive l[*]; }
    system s { clock clk; reset rst; input a with registered ${FACE} input c ${FACE} instance i: u; export i.b; »link x: a -> i.a[0]; link y: c -> i.a[1]; exclusive x, y; }`, 'an adapter before it'],
  ['bad-topology', `system s { ${HALVED} output c: axis(DATA = 64); input d: axis; »link a -> b with resize; link a -> c; link d -> b; topology { split p; merge m; channel a -> p; channel p -> c; channel p -> m; channel d -> m; channel m -> b; } }`, 'no place for it'],
  ['bad-value', 'system s { input a: »aie(DATA = 48); }', '`with resize`'],
  ['bad-value', 'system s { input »a: avalon_st(READY_LATENCY = 2, READY_ALLOWANCE = 1); }', 'below its ready latency'],
  ['bad-value', 'system s { input »a: avalon_st(SYMBOL = 5); }', 'symbols of 5'],
  ['bad-value', 'system s { input »a with first_symbol = high { data[16]; } }', 'no size of symbol'],
  ['bad-signal', 'system s { input »a: avalon_st(EMPTY = 1); }', 'needs 2 bits'],
  ['bad-signal', 'system s { input »a: avalon_st(EMPTY = 2, PACKETS = false); }', 'no packets'],
  ['bad-signal', 'system s { input »a with ready_latency = 1 { valid; } }', 'needs `valid` and `ready`'],
  ['bad-signal', 'system s { input »a with registered { ready; } }', 'needs `valid`'],
] as const;
