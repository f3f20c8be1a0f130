// Referee: lets a source start a packet only if that keeps every promise of exclusivity.
//
// A choice of address claims one side of each rule that it touches. Sides never hold a rule together, and a rule
// changes sides only while it is `quiet`. The source that has been kept out longest gets the next turn.
module weft_bench_referee #(
  parameter int PORTS = 1,
  parameter int CHOICES = 1,
  parameter int CLAIMS = 1,
  parameter int RULES = 1,
  parameter int AW = 1,
  // How long a turn is kept for a source that does not ask again.
  parameter [63:0] TURN_KEPT = 1,
  // The rules from which links of one source are exempt.
  parameter [RULES-1:0] EXEMPTING = '0
) (
  input logic [RULES-1:0] quiet
);
  localparam int NOBODY = -1;

  logic [AW-1:0] choice_first[0:CHOICES-1], choice_last[0:CHOICES-1];
  int first_claim[0:CHOICES], claim_rule[0:CLAIMS-1], claim_side[0:CLAIMS-1];
  int holders[0:RULES-1], side[0:RULES-1], only_user[0:RULES-1], next_user[0:RULES-1];
  logic [63:0] kept_until[0:RULES-1];
  int last_turn[0:PORTS-1];
  int choices, claims, turns;

  task automatic add_choice(input [AW-1:0] first, last);
    choice_first[choices] = first;
    choice_last[choices] = last;
    choices = choices + 1;
    first_claim[choices] = claims;
  endtask

  // Of the choice that was added last.
  task automatic add_claim(input int rule, input int its_side);
    claim_rule[claims] = rule;
    claim_side[claims] = its_side;
    claims = claims + 1;
    first_claim[choices] = claims;
  endtask

  task automatic clear;
    for (int rule = 0; rule < RULES; rule++) begin
      holders[rule] = 0;
      side[rule] = NOBODY;
      only_user[rule] = NOBODY;
      kept_until[rule] = 0;
    end
  endtask

  function automatic logic permits(input int port, input int choice);
    int rule;
    permits = 1'b1;
    for (int claim = first_claim[choice]; claim < first_claim[choice+1]; claim++) begin
      rule = claim_rule[claim];
      if ($time < kept_until[rule] && next_user[rule] != port) permits = 1'b0;
      if (side[rule] != claim_side[claim]) begin
        if (holders[rule] != 0 || !quiet[rule] && !(EXEMPTING[rule] && only_user[rule] == port)) permits = 1'b0;
      end
    end
  endfunction

  task automatic grant(input int port, input int choice);
    int rule;
    turns = turns + 1;
    last_turn[port] = turns;
    for (int claim = first_claim[choice]; claim < first_claim[choice+1]; claim++) begin
      rule = claim_rule[claim];
      if (holders[rule] == 0 && quiet[rule]) begin
        side[rule] = claim_side[claim];
        only_user[rule] = port;
      end else begin
        if (side[rule] != claim_side[claim]) side[rule] = NOBODY;
        if (only_user[rule] != port) only_user[rule] = NOBODY;
      end
      holders[rule] = holders[rule] + 1;
      if (next_user[rule] == port) kept_until[rule] = 0;
    end
  endtask

  task automatic let_go(input int choice);
    for (int claim = first_claim[choice]; claim < first_claim[choice+1]; claim++) begin
      holders[claim_rule[claim]] = holders[claim_rule[claim]] - 1;
    end
  endtask

  task automatic queue(input int port, input int choice);
    int rule;
    for (int claim = first_claim[choice]; claim < first_claim[choice+1]; claim++) begin
      rule = claim_rule[claim];
      if ($time >= kept_until[rule] || next_user[rule] == port || last_turn[port] < last_turn[next_user[rule]]) begin
        next_user[rule] = port;
        kept_until[rule] = $time + TURN_KEPT;
      end
    end
  endtask
endmodule
