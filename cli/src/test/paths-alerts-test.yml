# For "promtool test rules". What is named "well" stays just within each limit.
rule_files: [../dist/share/weir/paths-alerts.yml]
tests:
  - interval: 1m
    input_series:
      - series: 'weir_hop_matched_packets_total{from="a",to="well"}'
        values: 0+10000x30
      - series: 'weir_hop_lost_packets_total{from="a",to="well"}'
        values: 0+5x30
      - series: 'weir_hop_delay_seconds_count{from="a",to="well"}'
        values: 0+10000x30
      - series: 'weir_hop_delay_seconds_bucket{from="a",to="well",le="0.1"}'
        values: 0+9950x30
      - series: 'weir_hop_delay_seconds_bucket{from="a",to="well",le="-1.0E-6"}'
        values: 0+0x30
      - series: 'weir_hop_matched_packets_total{from="a",to="ill"}'
        values: 0+9800x30
      - series: 'weir_hop_lost_packets_total{from="a",to="ill"}'
        values: 0+200x30
      - series: 'weir_hop_delay_seconds_count{from="a",to="ill"}'
        values: 0+9800x30
      - series: 'weir_hop_delay_seconds_bucket{from="a",to="ill",le="0.1"}'
        values: 0+4900x30
      - series: 'weir_hop_delay_seconds_bucket{from="a",to="ill",le="-1.0E-6"}'
        values: 0+1x30
      - series: 'weir_hop_matched_packets_total{from="a",to="cut"}'
        values: 0+10000x10 100000+0x19
      - series: 'weir_hop_lost_packets_total{from="a",to="cut"}'
        values: 0+0x30
      - series: 'weir_point_state{point="well",state="observing"}'
        values: 1+0x30
      - series: 'weir_point_state{point="well",state="silent"}'
        values: 0+0x18 1 1 0+0x9
      - series: 'weir_point_state{point="ill",state="silent"}'
        values: 1+0x30
      - series: 'weir_shed_samples_total{instance="well"}'
        values: 0+0x30
      - series: 'weir_late_samples_total{instance="well"}'
        values: 0+0x30
      - series: 'weir_shed_samples_total{instance="ill"}'
        values: 0+5x30
      - series: 'weir_late_samples_total{instance="ill"}'
        values: 0+0x30
    alert_rule_test:
      - alertname: WeirHopLosesPackets
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, from: a, to: ill}
            exp_annotations: {summary: "The hop from a to ill loses 2% of its packets."}
      - alertname: WeirHopIsSlow
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, from: a, to: ill}
            exp_annotations: {summary: "50% of the packets from a to ill take over 100 ms."}
      - alertname: WeirHopHasNoPackets
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, from: a, to: cut}
            exp_annotations: {summary: "No packets arrive any more on the hop from a to cut."}
      - alertname: WeirClocksDiffer
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, from: a, to: ill}
            exp_annotations: {summary: "Packets seem to reach ill before they pass a. Check both clocks."}
      - alertname: WeirPointIsNotObserving
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, point: ill}
            exp_annotations: {summary: "The point ill is not observing, so loss on its hops may go unseen."}
      - alertname: WeirLeavesSamplesOut
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, instance: ill}
            exp_annotations: {summary: "weir paths at ill leaves samples out. Give it more heap or patience, or select fewer packets."}
