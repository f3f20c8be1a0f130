// A Yosys techmap for proofs with unrelated clocks. A clock input comes to mean "there is an edge at the end of this
// step", so the prover can interleave the clocks in any way, stop one, or let their edges coincide.
module \$_DFF_P_ (input C, D, output Q);
  \$_FF_ state (.D(C ? D : Q), .Q(Q));
endmodule

// An asynchronous reset shows in the same step and needs no edge.
(* techmap_celltype = "$_DFF_PP0_ $_DFF_PP1_" *)
module asynchronous (input C, R, D, output Q);
  parameter _TECHMAP_CELLTYPE_ = "";
  parameter _TECHMAP_WIREINIT_Q_ = 1'bx;
  localparam VALUE = _TECHMAP_CELLTYPE_ == "$_DFF_PP1_";

  wire _TECHMAP_REMOVEINIT_Q_ = 1'b1;
  (* init = _TECHMAP_WIREINIT_Q_ *) wire held;

  assign Q = R ? VALUE : held;
  \$_FF_ state (.D(C && !R ? D : Q), .Q(held));
endmodule
