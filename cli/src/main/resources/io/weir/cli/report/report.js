
(() => {
  "use strict";

  const data = JSON.parse(byId("data").textContent);
  const PROTOCOLS = { 1: "ICMP", 2: "IGMP", 6: "TCP", 17: "UDP", 47: "GRE", 50: "ESP", 58: "ICMPv6", 89: "OSPF", 103: "PIM", 132: "SCTP" };
  const FIRST_ROWS = 10;

  const text = (value) => (value == null ? UNKNOWN : Array.isArray(value) ? value.join(", ") || "none" : String(value));
  const endpoint = (address, port) => (text(address).includes(":") ? `[${address}]` : text(address)) + ":" + text(port);

  function scaled(value, unit) {
    const power = Math.max(0, Math.min(6, Math.floor(Math.log10(Math.max(1, value)) / 3)));
    return `${Number((value / 1000 ** power).toPrecision(3))} ${["", "k", "M", "G", "T", "P", "E"][power]}${unit}`.trim();
  }

  function showSummary() {
    const time = data.time;
    const span = time ? time.last - time.first : 0;
    const parts = [data.input, data.where && "where " + data.where, time && `${instant(time.first)} to ${instant(time.last)} UTC`];
    byId("about").textContent = parts.filter(Boolean).join(" \u00b7 ") + ". Measured with Weir.";
    for (const warning of data.flows > 0 ? data.warnings : [...data.warnings, "there are no flows to show"]) {
      add(byId("warnings"), "p", sentence(warning), "warning");
    }
    const figures = [
      ["octets", scaled(data.octets, "B"), count(data.octets)],
      ["packets", count(data.packets)],
      ["flows", count(data.flows)],
      ["duration", time ? duration(span) : UNKNOWN],
      ["mean rate", span > 0 ? scaled((data.octets * 8000) / span, "bit/s") : UNKNOWN],
      ["sources", count(data.sources.count)],
      ["destinations", count(data.destinations.count)],
    ];
    for (const [name, value, exact] of figures) {
      const figure = add(byId("summary").firstElementChild, "div");
      add(figure, "dt", name);
      add(figure, "dd", value).title = exact ?? "";
    }
  }

  let chart = null;

  function showChart() {
    const { start, step, series } = data.time;
    const inPackets = byId("unit").selectedIndex === 1;
    const unit = inPackets ? "/s" : "bit/s";
    const lines = (inPackets ? [[3, "packets", "#1565c0"]] : [[0, "TCP", "#1565c0"], [1, "UDP", "#e68a00"], [2, "other", "#2e7d32"]])
      .filter(([index]) => series[index].some((amount) => amount > 0));
    // One point more ends the last step.
    const times = [...series[0].keys(), series[0].length].map((i) => (start + i * step) / 1000);
    const rates = lines.map(([index]) => [...series[index], series[index].at(-1)].map((n) => (n * (inPackets ? 1000 : 8000)) / step));
    chart?.destroy();
    chart = new uPlot({
      width: byId("timeline").clientWidth,
      height: 250,
      tzDate: inUtc,
      scales: { y: { range: (_, least, most) => [0, most * 1.05 || 1] } },
      axes: [
        TIME_AXIS,
        { ...AXIS, size: 84, values: (_, ticks) => ticks.map((tick) => scaled(tick, unit)) },
      ],
      series: [
        { label: "UTC", value: (_, seconds) => (seconds == null ? "--" : instant(seconds * 1000)) },
        ...lines.map(([, label, stroke]) => ({
          label, stroke, fill: stroke + "26", points: { show: false }, paths: uPlot.paths.stepped({ align: 1 }),
          value: (_, rate) => (rate == null ? "--" : scaled(rate, unit)),
        })),
      ],
    }, [times, ...rates], byId("timeline"));
  }

  /** `keys` turns a row's key into cells; its last three values are its sums. Returns what draws the rows anew. */
  function showTable({ id, title, note, headings, keys = (key) => key.map(text), wide, faults }) {
    const table = data[id];
    const section = add(byId("tables"), "section", "", wide ? "wide" : "");
    section.id = id;
    const about = add(add(section, "h2", title), "small");
    const element = add(add(section, "div", "", "scroll"), "table");
    const head = add(add(element, "thead"), "tr");
    const body = add(element, "tbody");
    const more = add(section, "button", "Show more", "more");
    const sums = faults ? ["RTP packets lost", "MPEG-TS continuity errors"] : ["flows", "packets", "octets"];
    const rows = table.rows.map((row) => [...keys(row.slice(0, -3)), ...row.slice(-3).slice(0, sums.length)]);
    let limit = FIRST_ROWS;

    function draw() {
      const wanted = byId("filter").value.trim().toLowerCase();
      const matching = rows.filter((row) => row.slice(0, headings.length).join(" ").toLowerCase().includes(wanted));
      body.replaceChildren();
      for (const row of matching.slice(0, limit)) {
        const line = add(body, "tr");
        row.forEach((cell, i) => add(line, "td", i < headings.length ? cell : count(cell), i < headings.length ? "key" : faults && cell > 0 ? "bad" : ""));
        if (!faults) {
          const share = (100 * row.at(-1)) / (data.octets || 1);
          add(line, "td", share.toFixed(1) + "%", "share").style.setProperty("--share", share + "%");
        }
      }
      const kept = rows.length < table.count ? `the page holds the ${count(rows.length)} largest` : "";
      about.textContent = [`${count(body.children.length)} of ${count(table.count)}`, kept, note].filter(Boolean).join("; ");
      more.hidden = matching.length <= limit;
    }

    [...headings, ...sums].forEach((name, i) => {
      const heading = add(head, "th", "", i < headings.length ? "key" : "");
      add(heading, "button", name).onclick = () => {
        const ascending = heading.ariaSort ? heading.ariaSort === "descending" : i < headings.length;
        [...head.children].forEach((other) => other.removeAttribute("aria-sort"));
        heading.ariaSort = ascending ? "ascending" : "descending";
        const order = (a, b) => (i < headings.length ? a.localeCompare(b, "en", { numeric: true }) : a - b);
        rows.sort((a, b) => (ascending ? 1 : -1) * order(a[i], b[i]));
        draw();
      };
    });
    if (!faults) {
      add(head, "th", "share");
    }
    more.onclick = () => {
      limit = rows.length;
      draw();
    };
    return draw;
  }

  const hasPorts = data.groups.rows.some((row) => row[2] != null);
  const TABLES = [
    { id: "sources", title: "Top sources", headings: ["source"] },
    { id: "destinations", title: "Top destinations", headings: ["destination"] },
    {
      id: "ports", title: "Ports", note: "a flow counts under the lower of its two", headings: ["protocol", "port"],
      keys: ([protocol, port]) => [PROTOCOLS[protocol] ?? text(protocol), port ? String(port) : UNKNOWN],
    },
    { id: "servers", title: "Server names", note: "from TLS, QUIC and HTTP; answers count only in biflows", headings: ["name"] },
    { id: "conversations", title: "Conversations", note: "both directions together", headings: ["between", "and"], wide: true },
    {
      id: "groups", title: "Multicast groups", wide: true,
      note: hasPorts ? "a row for each set of ports" : "meter with --with egress to see the ports",
      headings: ["group", "source", "egress ports"],
    },
    {
      id: "media", title: "Media streams", note: "most faults first; a biflow has those of both directions", wide: true, faults: true, headings: ["source", "destination"],
      keys: ([source, from, destination, to]) => [endpoint(source, from), endpoint(destination, to)],
    },
  ].filter((table) => data[table.id].count > 0);

  showSummary();
  byId("chart").hidden = !data.time;
  if (data.time) {
    showChart();
    byId("unit").onchange = showChart;
    addEventListener("resize", () => chart.setSize({ width: byId("timeline").clientWidth, height: 250 }));
  }
  const drawers = TABLES.map((table) => showTable({ ...table, wide: table.wide && (table.id !== "conversations" || data.servers.count > 0) }));
  byId("search").hidden = drawers.length === 0;
  byId("filter").oninput = () => drawers.forEach((draw) => draw());
  byId("filter").oninput();
})();
