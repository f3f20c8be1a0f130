import type { Variant } from '../primitives/primitive.js';
import { clog2 } from '../support/bits.js';

export interface Probe {
  module: string;
  variant: string;
  size: number;
  width: number;
  text: string;
}

/** Each size is synthesized at two widths, which parts its fixed cost from its cost for each bit. */
export const PROBE_WIDTHS = [6, 30] as const;

function probe(variant: string, { body, fans }: Variant, size: number, width: number): Probe {
  const module = `probe_${variant}_${size}_${width}`;
  const [inputs, outputs] = [fans === 'in' ? size : 1, fans === 'out' ? size : 1];
  const text = `(* keep_hierarchy *)
module ${module} (
  input  logic clk, rst, other_clk, other_rst,
  input  logic [${inputs - 1}:0] i_valid, i_eop,
  output logic [${inputs - 1}:0] i_ready,
  input  logic [${Math.max(1, clog2(size)) - 1}:0] i_route,
  input  logic [${inputs * width - 1}:0] i_data,
  output logic [${outputs - 1}:0] o_valid,
  input  logic [${outputs - 1}:0] o_ready,
  output logic o_eop,
  output logic [${width - 1}:0] o_data
);
  localparam int N = ${size};
  localparam int W = ${width};
  ${body}
endmodule
`;
  return { module, variant, size, width, text };
}

export function probesOf(name: string, variant: Variant): Probe[] {
  const widths = variant.body.includes('.W(W)') ? PROBE_WIDTHS : [PROBE_WIDTHS[0]];
  return variant.sizes.flatMap((size) => widths.map((width) => probe(name, variant, size, width)));
}

/** A top level that keeps the probes from being swept away, so that one run of Yosys maps them all. */
export function probeDesign(probes: Probe[]): string {
  const instances = probes.map(({ module }) => `  (* keep *) ${module} ${module}_instance ();\n`);
  return `${probes.map(({ text }) => text).join('\n')}\nmodule probes;\n${instances.join('')}endmodule\n`;
}
