// Meter: holds the links over networks to their bounds and their token buckets. Times are in picoseconds.
module weft_bench_meter #(
  parameter int LINKS = 1,
  parameter int NETWORKS = 1,
  // The networks that never fall silent, so that only a reset clears their backlog.
  parameter [NETWORKS-1:0] RESTLESS = '0
);
  // A network's bounds are off from the first stall of a sink that they rest on, and for beats offered during a reset.
  logic [NETWORKS-1:0] disturbed = '0;
  logic [63:0] awake_since = '1;

  // Networks count from 1 here, so 0 is a direct link. A bound of -1 is not proven.
  int link_network[0:LINKS-1], link_bound[0:LINKS-1], link_worst[0:LINKS-1];
  logic [63:0] link_arrival[0:LINKS-1];

  // The links from one source to one sink share the bucket of the first. It is full again at `full_at`.
  bit link_regulated[0:LINKS-1];
  int link_bucket[0:LINKS-1];
  logic [63:0] link_interval[0:LINKS-1], link_allowance[0:LINKS-1], link_way[0:LINKS-1], full_at[0:LINKS-1];

  task automatic add_link(input int link, input int network, input int bound);
    link_network[link] = network + 1;
    link_bound[link] = bound;
    link_worst[link] = -1;
  endtask

  // A token takes `interval` to come, and a whole bucket `allowance`. The least time to the sink is `way`.
  task automatic regulate(input int link, input int bucket, input [63:0] interval, allowance, way);
    link_regulated[link] = 1'b1;
    link_bucket[link] = bucket;
    link_interval[link] = interval;
    link_allowance[link] = allowance;
    link_way[link] = way;
  endtask

  task automatic clear;
    for (int link = 0; link < LINKS; link++) full_at[link] = 0;
    disturbed = '0;
    awake_since = '1;
  endtask

  // The regulator is out of sight, so each beat is taken to have passed it as early as it could have.
  task automatic check_bucket(input int link, input [63:0] offered, arrival);
    int bucket;
    bucket = link_bucket[link];
    full_at[bucket] = (full_at[bucket] > offered ? full_at[bucket] : offered) + link_interval[link];
    if (full_at[bucket] + link_way[link] > arrival + link_allowance[link]) begin
      board.fail_link("bucket", link, "more beats arrived than its rate and its burst allow");
    end
  endtask

  task automatic check_bound(input int link, input int cycles);
    if (cycles > link_worst[link]) link_worst[link] = cycles;
    if (link_bound[link] >= 0 && cycles > link_bound[link]) begin
      board.fail_link("bound", link, $sformatf("a beat took %0d cycles while no sink stalled, and the bound is %0d",
                                               cycles, link_bound[link]));
    end
  endtask

  task automatic observe(input int link, input [63:0] offered, arrival, input int cycles);
    link_arrival[link] = arrival;
    if (link_regulated[link]) check_bucket(link, offered, arrival);
    if (offered > awake_since && !disturbed[link_network[link]-1]) check_bound(link, cycles);
  endtask

  // For when all beats are delivered: waits for tokens and credits, after which no backlog is left.
  task automatic settle(input int cycles);
    director.wait_cycles(cycles);
    disturbed = disturbed & RESTLESS;
  endtask

  // One beat wins the grants, and the next is timed. The flows' own latencies are only known if they are `unhindered`.
  task automatic probe(input int port, input int choice, input unhindered, input int rest);
    director.favour = director.CERTAIN;
    director.favourite[port] = choice;
    {director.lone, director.regulated, director.hindered} = {2'b11, !unhindered};
    for (int step = 0; step < 2; step++) begin
      {director.cold, director.warm} = {step == 0, step == 1};
      director.send(port, 1);
      director.wait_cycles(rest);
    end
    {director.warm, director.regulated, director.hindered} = '0;
  endtask

  task automatic sustain(input int port, input int choice, input int link, input int beats, input [63:0] most);
    logic [63:0] began, period;
    began = $time;
    period = 64'(board.port_period[board.link_sink[link]]);
    director.favour = director.CERTAIN;
    director.favourite[port] = choice;
    director.lone = 1'b1;
    director.send(port, beats);
    if (link_arrival[link] > began + most) begin
      board.fail_link("rate", link, $sformatf("alone, %0d beats took %0d cycles, and at its rate they take at most %0d",
                                              beats, (link_arrival[link] - began) / period, most / period));
    end
  endtask

  task automatic print_links;
    for (int link = 0; link < LINKS; link++) begin
      if (link_network[link] != 0) $display("WORST %0d %0d", link, link_worst[link]);
    end
  endtask
endmodule
