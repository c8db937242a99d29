# Prometheus alerts for "weir paths --metrics". Copy this file, set the limits that suit your network, and list it under
# rule_files. The sums also cover several instances that share a Kafka topic.
groups:
  - name: weir-paths
    rules:
      - alert: WeirHopLosesPackets
        expr: |
          sum by (from, to) (rate(weir_hop_lost_packets_total[5m]))
            / sum by (from, to) (rate(weir_hop_lost_packets_total[5m]) + rate(weir_hop_matched_packets_total[5m]))
            > 0.001
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "The hop from {{ $labels.from }} to {{ $labels.to }} loses {{ $value | humanizePercentage }} of its packets."

      - alert: WeirHopIsSlow
        # The limit must be one of the histogram's bounds, so that no estimate is needed.
        expr: |
          1 - sum by (from, to) (rate(weir_hop_delay_seconds_bucket{le="0.1"}[5m]))
            / sum by (from, to) (rate(weir_hop_delay_seconds_count[5m]))
            > 0.01
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value | humanizePercentage }} of the packets from {{ $labels.from }} to {{ $labels.to }} take over 100 ms."

      - alert: WeirHopHasNoPackets
        # When a link fails for good, nothing says that its packets were still meant to take it, so they are not lost.
        expr: |
          sum by (from, to) (rate(weir_hop_matched_packets_total[2m])) == 0
            and sum by (from, to) (rate(weir_hop_matched_packets_total[1h])) > 1
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "No packets arrive any more on the hop from {{ $labels.from }} to {{ $labels.to }}."

      - alert: WeirClocksDiffer
        expr: sum by (from, to) (rate(weir_hop_delay_seconds_bucket{le=~"-.*"}[5m])) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Packets seem to reach {{ $labels.to }} before they pass {{ $labels.from }}. Check both clocks."

      - alert: WeirPointIsNotObserving
        expr: max by (point) (weir_point_state{state!="observing"}) > 0
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "The point {{ $labels.point }} is not observing, so loss on its hops may go unseen."

      - alert: WeirLeavesSamplesOut
        expr: rate(weir_shed_samples_total[5m]) + rate(weir_late_samples_total[5m]) > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "weir paths at {{ $labels.instance }} leaves samples out. Give it more heap or patience, or select fewer packets."
