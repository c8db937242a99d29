
// Text from the input reaches the page through textContent only.
(() => {
  "use strict";

  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const report = data.report;
  const COLOURS = { forward: "#1565c0", reverse: "#e68a00", lost: "#c62828" };
  const PROTOCOLS = { 1: "ICMP", 6: "TCP", 17: "UDP", 47: "GRE", 50: "ESP", 58: "ICMPv6", 132: "SCTP" };
  const FIRST_ROWS = 200;
  const POINTS = 200;
  const ways = ["forward", "reverse"].filter((way) => data[way].length > 0);

  const count = (n) => n.toLocaleString("en-US");
  const millis = (micros) => (micros == null ? "\u2013" : (micros / 1000).toFixed(3) + " ms");
  const inLegend = (_, ms) => (ms == null ? "--" : millis(ms * 1000));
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
      ["duplicated", count(s.duplicated)],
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
    const size = () => ({ width: box.clientWidth, height: 250 });
    const chart = new uPlot({ ...size(), ...options }, columns, box);
    addEventListener("resize", () => chart.setSize(size()));
  }

  function axis(label, size) {
    return { label, size, labelSize: 18, stroke: "#5a6575", grid: { stroke: "#eceef2", width: 1 }, ticks: { show: false } };
  }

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

  /** Time; then least, greatest and mean delay of each direction; then losses. Each point joins this many intervals. */
  function timeColumns(firstInterval, joined) {
    const points = new Map();
    ways.forEach((way, w) => {
      for (const [interval, matched, lost, min, sum, max] of data[way]) {
        const key = interval - ((interval - firstInterval) % joined);
        const point = points.get(key) ?? { key, lost: 0, ways: ways.map(() => ({ matched: 0, sum: 0 })) };
        const to = point.ways[w];
        points.set(key, point);
        point.lost += lost;
        if (matched > 0) {
          Object.assign(to, { min: Math.min(to.min ?? min, min), max: Math.max(to.max ?? max, max) });
          to.matched += matched;
          to.sum += sum;
        }
      }
    });
    const sorted = [...points.values()].sort((a, b) => a.key - b.key);
    const picks = [(d) => d.min, (d) => d.max, (d) => d.sum / d.matched];
    const delays = (w, pick) => sorted.map((p) => (p.ways[w].matched > 0 ? pick(p.ways[w]) / 1000 : null));
    return [
      sorted.map((p) => ((p.key - firstInterval) * data.step) / 1e6),
      ...ways.flatMap((_, w) => picks.map((pick) => delays(w, pick))),
      sorted.map((p) => p.lost || null),
    ];
  }

  function showTimeline() {
    const firstInterval = Math.min(...ways.map((way) => data[way][0][0]));
    const lastInterval = Math.max(...ways.map((way) => data[way].at(-1)[0]));
    const origin = data.start + firstInterval * data.step;
    const series = [{ label: "UTC", value: (_, s) => (s == null ? "--" : instant(origin + s * 1e6).slice(11)) }];
    const bands = [];
    for (const way of ways) {
      const edge = () => ({ width: 1, stroke: COLOURS[way] + "30", spanGaps: true, points: { show: false }, class: "hidden" });
      bands.push({ series: [series.length + 1, series.length], fill: COLOURS[way] + "28" });
      series.push(edge(), edge(), { label: way, stroke: COLOURS[way], width: 1.5, spanGaps: true, value: inLegend });
    }
    series.push({ label: "lost", scale: "lost", stroke: COLOURS.lost, width: 2, paths: lossTicks, points: { show: false } });

    const joining = (intervals) => Math.max(1, Math.ceil(intervals / POINTS));
    let joined = joining(lastInterval - firstInterval);
    const sharpenOnZoom = (chart) => {
      const wanted = joining(((chart.scales.x.max - chart.scales.x.min) * 1e6) / data.step);
      if (Math.abs(wanted - joined) > joined / 8) {
        joined = wanted;
        setTimeout(() => {
          chart.setData(timeColumns(firstInterval, joined), false);
          chart.redraw();
        });
      }
    };
    const hideRangeWithMean = (chart, i, { show }) => {
      if (i % 3 === 0 && show != null) {
        chart.setSeries(i - 1, { show });
        chart.setSeries(i - 2, { show });
      }
    };
    const withRoomForTicks = (_, min, max) => {
      const span = max - min || 1;
      return min == null ? [0, 1] : [min - span * 0.12, max + span * 0.05];
    };
    const options = {
      series,
      bands,
      hooks: { setScale: [sharpenOnZoom], setSeries: [hideRangeWithMean] },
      scales: { x: { time: false }, y: { range: withRoomForTicks } },
      axes: [axis("seconds from " + instant(origin) + " UTC", 26), axis("delay (ms)", 50)],
    };
    plot("timeline", options, timeColumns(firstInterval, joined));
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
      series: [{ label: "from", value: inLegend }, ...series],
      scales: { x: { time: false }, y: { range: (_, min, max) => [0, max * 1.05] } },
      axes: [axis("delay (ms)", 26), axis("packets", 60)],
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
      ...["matched", "lost", "unmatched", "reordered", "ambiguous"].map((key) => number(key, key, count)),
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
