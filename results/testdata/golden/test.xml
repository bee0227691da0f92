<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="cocheck" tests="4" failures="1" errors="1" time="0.003">
  <testsuite name="cocheck.toml" tests="4" failures="1" errors="1" skipped="0" time="0.003">
    <testcase name="elects" classname="cocheck.toml" time="0.000"></testcase>
    <testcase name="needs distinct IDs" classname="cocheck.toml" time="0.000"></testcase>
    <testcase name="falls quiet" classname="cocheck.toml" time="0.000">
      <failure message="expected holds, got violated (quiescence)" type="violated"><![CDATA[expected holds, got violated (quiescence)
at cocheck.toml:12

scripts/relay.star on the ring with ID 1

  status    property    claim
  violated  quiescence  no fair execution is infinite, and none ends with a pulse on a link
  unknown   no-error    no execution meets a run-time error
  ── unknown: the search stopped at the first violation ──

  states       2 when the search stopped
  transitions  2
  depth        1
  pulses       unbounded: executions can send ever more
  time         under 1 ms

Counterexample to quiescence (2 steps)

   step  node      port  consumes   sends    in flight  line
  start  0 (ID 1)                   cw to 0          1     8
      1  0 (ID 1)     0  cw from 0  cw to 0          1    11
  ── loop: step 2 repeats for ever ──
      2  0 (ID 1)     0  cw from 0  cw to 0          1    11
  ── back to step 2 ──

Last configuration

     node      output     state    incoming   line
  !  0 (ID 1)  undecided  running  cw from 0    11

  quiescence is violated: the loop is fair and can repeat for ever, so the execution never ends.

VIOLATED: quiescence fails on this instance.

To decide the other properties too, add --keep-going.
]]></failure>
    </testcase>
    <testcase name="small rings" classname="cocheck.toml" time="0.001">
      <error message="expected holds, got inconclusive" type="inconclusive"><![CDATA[expected holds, got inconclusive
at cocheck.toml:17

stabilizing on every oriented ring of 2 nodes with distinct IDs from 1 to 3

  status   property       claim
  unknown  single-leader  two leaders never both terminate, and in the end one node leads and all others follow
  unknown  quiescence     no fair execution is infinite, and none ends with a pulse on a link
  unknown  max-id-wins    in the end the leader has the largest ID
  unknown  pulse-bound    no execution sends more pulses than the algorithm states
  ── unknown: it was not decided on every instance ──

  nodes  instances  checked  violating  inconclusive  states
      2          6        3          0             6       9

  time  1 ms

INCONCLUSIVE: 6 instances could not be decided. No violation was found, but there may be one.

The smallest undecided instance is the ring with IDs 1,2: the search reached --max-states after 3 states. To check it alone:

  cocheck check stabilizing --ids 1,2 --property single-leader --property quiescence --property max-id-wins --property pulse-bound

To get further, raise --max-states, or try fewer nodes or smaller IDs.

If a counter can grow for ever, no limit is high enough: cocheck simulate shows whether an execution ends.

Random runs reach much further, although they prove nothing:

  cocheck hunt stabilizing --nodes 2 --max-id 3 --property single-leader --property quiescence --property max-id-wins --property pulse-bound
]]></error>
    </testcase>
  </testsuite>
</testsuites>
