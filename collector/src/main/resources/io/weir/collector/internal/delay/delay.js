
// Text from the input reaches the page through textContent only.
(() => {
  "use strict";

  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const report = data.report;
  const COLOURS = { forward: "#1565c0", reverse: "#00897b", lost: "#c62828" };
  const PROTOCOLS = { 1: "ICMP", 6: "TCP", 17: "UDP", 47: "GRE", 50: "ESP", 58: "ICMPv6", 132: "SCTP" };
  const FIRST_ROWS = 200;
  const ways = ["forward", "reverse"].filter((way) => data[way].length > 0);

  const count = (n) => n.toLocaleString("en-US");
  const millis = (micros) => (micros == null ? "\u2013" : (micros / 1000).toFixed(3) + " ms");
  const instant = (micros) => new Date(micros / 1000).toISOString().replace("T", " ").replace("Z", "");

  function add(parent, tag, text = "", className = "") {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text;
    element.className = className;
    return element;
  }

  function showSummary(way, title, from, to) {
    const s = report[way];
    const section = add(byId("summaries"), "section", "", way);
    add(add(section, "h2", title), "small", from + " \u2192 " + to);
    const list = add(section, "dl");
    const share = s.lost > 0 ? " (" + Number(((100 * s.lost) / (s.lost + s.matched)).toPrecision(3)) + "%)" : "";
    const figures = [
      ["min", millis(s.minMicros)],
      ["median", millis(s.medianMicros)],
      ["p99", millis(s.p99Micros)],
      ["max", millis(s.maxMicros)],
      ["jitter", millis(s.jitterMicros)],
      ["matched", count(s.matched)],
      ["lost" + share, count(s.lost), s.lost > 0 ? "bad" : ""],
      ["reordered", count(s.reordered)],
      ["ambiguous", count(s.ambiguous)],
      ["unmatched", count(s.unmatched)],
    ];
    for (const [name, value, className] of figures) {
      const figure = add(list, "div");
      add(figure, "dt", name);
      add(figure, "dd", value, className);
    }
  }

  function plot(id, options, columns) {
    const box = byId(id);
    const size = () => ({ width: box.clientWidth, height: 280 });
    const chart = new uPlot({ ...size(), ...options }, columns, box);
    addEventListener("resize", () => chart.setSize(size()));
  }

  const axis = (more) => ({ stroke: "#5a6575", grid: { stroke: "#eceef2", width: 1 }, ticks: { show: false }, ...more });

  /** Marks each interval with a loss by a tick that rises from the time axis. */
  function lossTicks(chart, series, from, to) {
    const stroke = new Path2D();
    const bottom = chart.bbox.top + chart.bbox.height;
    for (let i = from; i <= to; i++) {
      if (chart.data[series][i] != null) {
        const x = Math.round(chart.valToPos(chart.data[0][i], "x", true));
        stroke.moveTo(x, bottom);
        stroke.lineTo(x, bottom - 14 * devicePixelRatio);
      }
    }
    return { stroke };
  }

  function showTimeline() {
    const intervals = [...new Set(ways.flatMap((way) => data[way].map((row) => row[0])))].sort((a, b) => a - b);
    const origin = data.start + intervals[0] * data.step;
    const columns = [intervals.map((i) => ((i - intervals[0]) * data.step) / 1e6)];
    const series = [{ label: "UTC", value: (_, s) => (s == null ? "\u2013" : instant(origin + s * 1e6).slice(11)) }];
    const bands = [];
    const lost = intervals.map(() => null);
    for (const way of ways) {
      const rows = new Map(data[way].map((row) => [row[0], row]));
      const column = (pick) => intervals.map((i) => (rows.get(i)?.[1] > 0 ? pick(rows.get(i)) / 1000 : null));
      const value = (_, ms) => millis(ms == null ? null : ms * 1000);
      const edge = { width: 1, stroke: COLOURS[way] + "40", spanGaps: true, points: { show: false }, class: "hidden" };
      bands.push({ series: [series.length + 1, series.length], fill: COLOURS[way] + "28" });
      columns.push(column((row) => row[3]), column((row) => row[5]), column((row) => row[4] / row[1]));
      series.push({ ...edge }, { ...edge }, { label: way, stroke: COLOURS[way], width: 1, spanGaps: true, value });
      intervals.forEach((interval, i) => {
        if (rows.get(interval)?.[2] > 0) {
          lost[i] += rows.get(interval)[2];
        }
      });
    }
    columns.push(lost);
    series.push({ label: "lost", scale: "lost", stroke: COLOURS.lost, width: 2, paths: lossTicks, points: { show: false } });
    const withRoomForTicks = (_, min, max) => {
      const span = max - min || 1;
      return min == null ? [0, 1] : [min - span * 0.12, max + span * 0.05];
    };
    const options = {
      series,
      bands,
      // A direction's range is shown and hidden with its mean.
      hooks: { setSeries: [(chart, i, { show }) => i % 3 === 0 && show != null && [1, 2].forEach((n) => chart.setSeries(i - n, { show }))] },
      scales: { x: { time: false }, y: { range: withRoomForTicks } },
      axes: [axis({ label: "seconds from " + instant(origin) + " UTC" }), axis({ label: "delay (ms)" })],
    };
    plot("timeline", options, columns);
  }

  function showDistribution() {
    const bins = data.distribution;
    const measured = ways.filter((way) => report[way].matched > 0);
    const edges = [...bins.forward, 0].map((_, i) => (bins.from + i * bins.width) / 1000);
    const margin = Math.max(edges.at(-1) - edges[0], 0.02) / 20;
    const series = measured.map((way) => ({
      label: way,
      stroke: COLOURS[way],
      fill: COLOURS[way] + "50",
      paths: uPlot.paths.stepped({ align: 1 }),
      points: { show: false },
    }));
    const options = {
      series: [{ label: "from", value: (_, ms) => millis(ms == null ? null : ms * 1000) }, ...series],
      scales: { x: { time: false }, y: { range: (_, min, max) => [0, max * 1.05] } },
      axes: [axis({ label: "delay (ms)" }), axis({ label: "packets", size: 66 })],
    };
    const steps = measured.map((way) => [0, ...bins[way], 0, 0]);
    plot("distribution", options, [[edges[0] - margin, ...edges, edges.at(-1) + margin], ...steps]);
    const beyond = measured.reduce((sum, way) => sum + report[way].matched - bins[way].reduce((a, b) => a + b), 0);
    byId("beyond").textContent = beyond > 0 ? "without the slowest " + count(beyond) : "";
  }

  function endpoint(flow, side) {
    const port = flow[side + "TransportPort"];
    const v6 = flow[side + "IPv6Address"];
    return port === 0 ? (v6 ?? flow[side + "IPv4Address"]) : (v6 ? "[" + v6 + "]" : flow[side + "IPv4Address"]) + ":" + port;
  }

  function showFlows() {
    const text = (title, value) => ({ title, value, format: String, isText: true });
    const number = (title, key, format) => ({ title, value: (flow) => flow[key], format });
    const columns = [
      text("source", (flow) => endpoint(flow, "source")),
      text("destination", (flow) => endpoint(flow, "destination")),
      text("protocol", (flow) => PROTOCOLS[flow.protocolIdentifier] ?? String(flow.protocolIdentifier)),
      text("direction", (flow) => flow.direction),
      ...["matched", "lost", "reordered", "ambiguous"].map((key) => number(key, key, count)),
      ...["min", "median", "p99", "max", "jitter"].map((key) => number(key, key + "Micros", millis)),
    ];
    const rows = report.flows.map((flow) => columns.map((column) => column.value(flow)));
    const table = byId("flows");
    const collator = new Intl.Collator("en", { numeric: true });
    let limit = FIRST_ROWS;

    function draw() {
      const wanted = byId("filter").value.trim().toLowerCase();
      const found = rows.filter((row) => row.slice(0, 4).join(" ").toLowerCase().includes(wanted));
      const body = document.createElement("tbody");
      for (const row of found.slice(0, limit)) {
        const line = add(body, "tr");
        columns.forEach((c, i) => add(line, "td", c.format(row[i]), c.title === "lost" && row[i] > 0 ? "bad" : ""));
      }
      table.tBodies[0].replaceWith(body);
      byId("more").hidden = found.length <= limit;
      const cut = data.flowCount > rows.length ? "; this page holds the " + count(rows.length) + " with the most loss and packets" : "";
      byId("shown").textContent = count(body.rows.length) + " of " + count(data.flowCount) + cut;
    }

    columns.forEach((column, i) => {
      const heading = add(table.tHead.rows[0], "th");
      add(heading, "button", column.title);
      heading.addEventListener("click", () => {
        const before = heading.getAttribute("aria-sort");
        const ascending = before ? before === "descending" : column.isText;
        const compare = column.isText ? collator.compare : (a, b) => a - b;
        rows.sort((a, b) => (a[i] == null) - (b[i] == null) || compare(a[i], b[i]) * (ascending ? 1 : -1));
        [...table.tHead.rows[0].cells].forEach((cell) => cell.removeAttribute("aria-sort"));
        heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
        draw();
      });
    });
    byId("filter").addEventListener("input", draw);
    byId("more").addEventListener("click", () => {
      limit = Infinity;
      draw();
    });
    draw();
  }

  document.title = "One-way delay: " + data.first + " and " + data.second;
  const offset = data.offset === "0us" ? "no clock offset applied" : "second clock taken to be " + data.offset + " ahead";
  byId("about").textContent = "Packets matched by their digests within " + data.window + "; " + offset + ". Measured with Weir.";
  report.warnings.forEach((warning) => add(byId("warnings"), "p", warning[0].toUpperCase() + warning.slice(1) + ".", "warning"));
  showSummary("forward", "Forward", data.first, data.second);
  showSummary("reverse", "Reverse", data.second, data.first);
  showFlows();
  if (report.forward.matched + report.reverse.matched > 0) {
    showTimeline();
    showDistribution();
  } else {
    byId("charts").hidden = true;
  }
})();
