
// A hop's delay and loss over time. The charts stay across updates, so that a zoom does.
const drawCharts = (() => {
  "use strict";

  const HEIGHT = 170;
  const charts = new Map();
  let shown = "";
  let zoomed = false;

  const line = (label, stroke, value, more) => ({
    label, stroke, points: { show: false }, paths: uPlot.paths.stepped({ align: 1 }),
    value: (_, n) => (n == null ? "--" : value(n)), ...more,
  });
  const KINDS = {
    delay: {
      keys: ["mean", "median", "p99", "min", "max"],
      series: [
        line("mean", "#1565c0", roughly, { width: 2 }),
        line("median", "#2e7d32", roughly),
        line("p99", "#e68a00", roughly),
        line("min", "#1565c055", roughly),
        line("max", "#1565c055", roughly),
      ],
      bands: [{ series: [5, 4], fill: "#1565c01f" }],
      axis: { values: (_, ticks) => ticks.map((tick) => `${tick / 1000} ms`) },
      range: (_, least, most) => [Math.min(0, least * 1.1), Math.max(1, most * 1.1)],
    },
    loss: {
      keys: ["lost", "unmatched"],
      series: [line("lost", "#c62828", count, { fill: "#c6282855" }), line("unmatched", "#77808e", count, { fill: "#77808e22" })],
      axis: { incrs: d3.range(13).flatMap((power) => [1, 2, 5].map((n) => n * 10 ** power)) },
      range: (_, least, most) => [0, Math.max(4, most * 1.1)],
    },
  };

  /** A step is drawn up to the next value, so each gap and the end get one more, and then a break. */
  function rowsOf({ length, steps }, end) {
    const rows = [];
    steps.forEach(([start, ...values], i) => {
      const figures = figuresOf(values);
      const next = steps[i + 1];
      rows.push({ ...figures, time: start });
      if (next?.[0] !== start + length || (figures.matched > 0 && next[1] === 0)) {
        rows.push({ ...figures, time: start + length * 0.999 }, { time: start + length * 0.9995 });
      }
    });
    return end > rows.at(-1).time ? [...rows, { time: end }] : rows;
  }

  function create(id, { series, bands, axis, range }) {
    const chart = new uPlot({
      width: byId(id).clientWidth, height: HEIGHT, tzDate: inUtc, bands,
      cursor: { sync: { key: "hop" } },
      scales: { y: { range } },
      axes: [TIME_AXIS, { ...AXIS, size: 68, ...axis }],
      series: [{ label: "UTC", value: (_, seconds) => (seconds == null ? "--" : tickLabel(seconds, 1)) }, ...series],
      hooks: { setSelect: [() => (zoomed = true)] },
    }, [], byId(id));
    chart.over.addEventListener("dblclick", () => (zoomed = false));
    charts.set(id, chart);
    return chart;
  }

  /** @param subject names the hop and the span; another one ends a zoom */
  return (subject, timeline, end) => {
    zoomed &&= subject === shown;
    shown = subject;
    const rows = rowsOf(timeline, end);
    for (const [id, kind] of Object.entries(KINDS)) {
      const chart = charts.get(id) ?? create(id, kind);
      chart.setSize({ width: byId(id).clientWidth, height: HEIGHT });
      chart.setData([rows.map((row) => row.time / 1e6), ...kind.keys.map((key) => rows.map((row) => row[key] ?? null))], !zoomed);
    }
  };
})();
