import type { SourceFile } from '../diagnostics/source.js';

/** The protocols that every specification can use. A definition of the same name replaces one. */
export const BUILTINS: SourceFile = {
  path: '<built-in>',
  text: `
protocol axis(DATA = 32, LAST = true, KEEP = false, STRB = false, DEST = 0, ID = 0, USER = 0) {
  valid tvalid;
  ready tready;
  data tdata[DATA];
  if KEEP { data tkeep: [(DATA + 7) / 8]; }
  if STRB { data tstrb: [(DATA + 7) / 8]; }
  if LAST { eop tlast; }
  if DEST > 0 { address tdest[DEST]; }
  data tid: [ID];
  data tuser: [USER];
}

protocol avalon_st(DATA = 32, PACKETS = true, EMPTY = 0, CHANNEL = 0, ERROR = 0) {
  valid;
  ready;
  data[DATA];
  if PACKETS {
    sop startofpacket;
    eop endofpacket;
  }
  if CHANNEL > 0 { address channel[CHANNEL]; }
  data empty: [EMPTY];
  data error: [ERROR];
}
`,
};
