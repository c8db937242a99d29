
// A file holds the details of every hop and group. The server gives those that are chosen.
(() => {
  "use strict";

  const POLL_MILLIS = 1000;
  const ANSWER_MILLIS = 8000;
  const MOST_FINDINGS = 5;
  const MOST_FLOWS = 10;
  const MINUTE = 60e6;

  let data = JSON.parse(byId("data").textContent);
  let unansweredSince = null;
  let chosen;

  /** The address holds what is chosen, so that a view can be passed on. */
  function readAddress() {
    const given = new URLSearchParams(location.hash.slice(1));
    const span = ["recent", "whole"].includes(given.get("span")) ? given.get("span") : data.live ? "recent" : "whole";
    chosen = { span, group: given.get("group") ?? "", from: given.get("from") ?? "", to: given.get("to") ?? "" };
  }

  async function choose(change) {
    Object.assign(chosen, change);
    history.replaceState(null, "", "#" + new URLSearchParams(Object.entries(chosen).filter(([, value]) => value)));
    await refresh();
    if (change.from) {
      byId("hop").scrollIntoView({ block: "nearest", behavior: "smooth" });
    }
  }

  const chooseHop = ({ from, to }) => choose({ from, to });
  const isChosen = (hop) => hop.from === chosen.from && hop.to === chosen.to;
  const measured = (list) => list.map((each) => ({ ...each, ...figuresOf(each[chosen.span]) }));
  const worstFirst = (delay) => (a, b) => b.lost - a.lost || (b[delay] ?? -2e9) - (a[delay] ?? -2e9);
  const when = (micros) => (micros == null ? UNKNOWN : utc(micros).replace(utc(data.time.end).slice(0, 11), ""));
  const isAmiss = ({ state }) => state !== "observing" && (state !== "ended" || data.live);

  function showFigures(list, figures) {
    const items = d3.select(list).selectChildren().data(figures).join((enter) => enter.append("div").call((div) => div.append("dt")).call((div) => div.append("dd")));
    items.select("dt").text(([name]) => name);
    items.select("dd").text(([, value]) => value).classed("bad", ([, , bad]) => bad);
  }

  /** Columns are [heading, text of a row, class of its cell]. Returns the rows. */
  function showTable(element, columns, rows) {
    const table = d3.select(element);
    const [head, body] = ["thead", "tbody"].map((part) => table.selectChildren(part).data([0]).join(part));
    head.selectChildren().data([0]).join("tr").selectChildren().data(columns).join("th")
      .text(([heading]) => heading).classed("key", ([, , look]) => look === "key");
    const lines = body.selectChildren().data(rows).join("tr");
    lines.selectChildren().data((row) => columns.map(([, text, look]) => [text(row), look === "bad" && row.lost === 0 ? null : look]))
      .join("td").text(([text]) => text).attr("class", ([, look]) => look);
    return lines;
  }

  const FIGURES = [
    ["matched", (row) => count(row.matched)],
    ["lost", (row) => count(row.lost), "bad"],
    ["loss", percent, "bad"],
    ...["unmatched", "reordered", "duplicated"].map((key) => [key, (row) => count(row[key])]),
    ...["min", "mean", "max"].map((key) => [key, (row) => milliseconds(row[key])]),
  ];
  const LAST_LOSS = ["last loss", (row) => when(row.lastLoss)];

  function showState(group) {
    const time = data.time;
    const span = time && `${utc(time[chosen.span])} to ${when(time.end)} UTC, in intervals of ${duration(time.interval / 1000)}`;
    byId("about").textContent = (time ? (data.live ? "Live: " : "") + span + ". " : "") + "Measured with Weir.";
    byId("span").value = chosen.span;
    const stalled = data.live && time?.age > MINUTE + 2 * time?.interval;
    const warnings = [
      unansweredSince && `the command has not answered since ${utc(unansweredSince * 1000).slice(11, 19)} UTC, so these figures are old`,
      stalled && `there have been no results for ${duration(time.age / 1000)}, so these figures are old`,
      !time && (data.live ? "waiting for packets that two points have seen; probes need --with delay" : "no packet was seen at two points"),
      chosen.group && !group && "that multicast group is not known, so this is all traffic",
      ...data.omissions,
      ...(data.live ? [] : data.warnings.map(({ text, at }) => (at ? `at ${utc(at).slice(0, 19)} UTC: ${text}` : text))),
    ];
    d3.select("#warnings").selectChildren().data(warnings.filter(Boolean)).join("p").attr("class", "warning").text(sentence);
    document.body.classList.toggle("stale", Boolean(unansweredSince || stalled));
    byId("notes").hidden = !data.live || data.warnings.length === 0;
    d3.select("#notes ul").selectChildren().data(data.live ? [...data.warnings].reverse() : []).join("li")
      .text(({ text, at }) => `${utc(at).slice(0, 19)} \u00b7 ${sentence(text)}`);
  }

  function showSummary(hops) {
    const losing = hops.filter((hop) => hop.lost > 0);
    const amiss = data.points.filter(isAmiss);
    const slowest = d3.max(hops, (hop) => hop.mean);
    showFigures(byId("summary").firstElementChild, [
      ["points", count(data.points.length)],
      ["not observing", count(amiss.length)],
      ["hops", count(hops.length)],
      ["hops with loss", count(losing.length), losing.length > 0],
      ["lost packets", count(d3.sum(hops, (hop) => hop.lost)), losing.length > 0],
      ["slowest hop (mean)", milliseconds(slowest)],
    ]);
    const few = (list, noun) => (list.length <= MOST_FINDINGS ? list : [...list.slice(0, MOST_FINDINGS), { text: `and ${plural(list.length - MOST_FINDINGS, noun)}` }]);
    const spell = (hop) => (data.live && hop.lastLoss === data.time.end
      ? `it has been losing since ${when(hop.losingSince)}` : `its latest loss was from ${when(hop.losingSince)} to ${when(hop.lastLoss)}`);
    const findings = [
      ...few(losing.map((hop) => ({ hop, text: `${hopName(hop)} lost ${plural(hop.lost, "packet")} (${percent(hop)}); ${spell(hop)}.` })), "more hop"),
      ...few(amiss.map(({ name, state }) => ({ text: `${name} ${STATES[state]}. What it may have missed is not counted as lost.` })), "more point"),
      ...few(hops.filter((hop) => hop.min < 0).map((hop) => ({ text: `${hopName(hop)} has delays below zero, so its clocks differ.` })), "more hop"),
    ];
    d3.select("#findings").selectChildren().data(findings).join("li").text(({ text }) => text)
      .attr("class", ({ hop }) => (hop ? "losing pick" : null)).on("click", (_, { hop }) => hop && chooseHop(hop));
    document.title = losing.length > 0 ? `Paths: ${plural(losing.length, "hop")} with loss` : "Paths";
  }

  function showGroups(group) {
    const options = [{ name: "" }, ...measured(data.groups).sort((a, b) => (b.lost > 0) - (a.lost > 0) || a.name.localeCompare(b.name, "en", { numeric: true }))];
    // A list that is open would jump under the pointer.
    if (document.activeElement !== byId("group")) {
      d3.select("#group").selectChildren().data(options).join("option").attr("value", ({ name }) => name)
        .text(({ name, lost }) => (name ? name + (lost ? `: ${count(lost)} lost` : "") : `All traffic, or one of ${plural(data.groups.length, "multicast group")}`));
      byId("group").value = group?.name ?? "";
    }
    byId("group").hidden = data.groups.length === 0;
    byId("ports").hidden = !group?.ports.length;
    showTable(document.querySelector("#ports table"), [
      ["point", (row) => row.point, "key"],
      ["ingress", (row) => row.in.filter((port) => port !== "0").join(", ") || UNKNOWN, "key"],
      ["egress", (row) => row.out.join(", ") || "none", "key"],
    ], group?.ports ?? []);
  }

  function showGraph(hops, group) {
    const states = new Map(data.points.map((point) => [point.name, point]));
    const ports = new Map(group?.ports.map(({ point, out }) => [point, `out: ${out.join(", ") || "none"}`]));
    const names = new Set([...(group ? [] : states.keys()), ...hops.flatMap(({ from, to }) => [from, to])]);
    const stateOf = (name) => (states.has(name) && isAmiss(states.get(name)) ? states.get(name).state : "");
    const points = [...names].sort().map((name) => ({
      name,
      note: stateOf(name) || (ports.get(name) ?? ""),
      look: ["silent", "ended"].includes(stateOf(name)) ? "silent" : stateOf(name) && "doubtful",
      title: [name, STATES[stateOf(name)], ports.get(name)].filter(Boolean).join("\n"),
    }));
    const isBlind = (name) => chosen.span === "recent" && ["silent", "ended", "late", "misconfigured"].includes(stateOf(name));
    const lines = hops.map((hop) => {
      const blind = isBlind(hop.from) || isBlind(hop.to);
      const parts = blind && hop.lost === 0 ? ["not known"] : [hop.lost > 0 && `${count(hop.lost)} lost`, hop.matched > 0 && roughly(hop.mean)];
      return {
        from: hop.from, to: hop.to, weight: hop.whole[0] + hop.whole[1], grade: gradeOf(hop, blind), chosen: isChosen(hop),
        label: parts.filter(Boolean).join(" \u00b7 ") || (hop.unmatched > 0 ? "not known" : "no packets"),
        title: [hopName(hop), ...FIGURES.map(([name, text]) => `${name}: ${text(hop)}`)].join("\n"),
      };
    });
    drawGraph(byId("graph"), points, lines, chooseHop);
  }

  function showHop(group) {
    const [hop] = measured(data.hops.filter((each) => isChosen(each) && each.timeline));
    byId("hop").hidden = !hop;
    if (!hop) {
      return;
    }
    d3.select("#hop h2 span").text(hopName(hop));
    d3.select("#hop h2 small").text(group ? "all of its traffic" : "");
    showFigures(document.querySelector("#hop dl"), FIGURES.map(([name, text, look]) => [name, text(hop), look && hop.lost > 0]));
    const timeline = hop.timeline[chosen.span] ?? hop.timeline.recent;
    byId("step").textContent = `packets in each ${duration(timeline.length / 1000)}, since ${when(timeline.steps[0][0])}`;
    drawCharts(hopKey(hop) + chosen.span, timeline, data.time.end);
    const flows = measured(hop.flows).filter((flow) => flow.matched + flow.lost + flow.unmatched > 0).sort(worstFirst("max"));
    showTable(byId("flows"), [
      ...[[1, "source"], [2, "destination"], [0, "protocol"]].map(([i, heading]) => [heading, (flow) => flow.key[i], "key"]),
      ...FIGURES.filter(([name]) => !["duplicated", "min"].includes(name)),
      LAST_LOSS,
      ["counted from", (flow) => when(Math.max(flow.first, data.time[chosen.span]))],
    ], flows.slice(0, MOST_FLOWS));
  }

  function show() {
    const group = data.groups.find(({ name, hops }) => name === chosen.group && hops);
    const hops = measured((group ?? data).hops);
    const ranked = [...hops].sort(worstFirst("mean"));
    showState(group ?? data.groups.find(({ name }) => name === chosen.group));
    showSummary(ranked);
    showGroups(group);
    showGraph(hops, group);
    showHop(group);
    byId("hops").hidden = hops.length === 0;
    showTable(document.querySelector("#hops table"), [["from", (hop) => hop.from, "key"], ["to", (hop) => hop.to, "key"], ...FIGURES, LAST_LOSS], ranked)
      .attr("class", "pick").classed("chosen", isChosen).on("click", (_, hop) => chooseHop(hop));
  }

  let requests = 0;

  async function refresh() {
    if (data.served) {
      const request = ++requests;
      try {
        const answer = await fetch("data?" + new URLSearchParams(chosen), { signal: AbortSignal.timeout(ANSWER_MILLIS) });
        const fresh = await answer.json();
        data = request === requests ? fresh : data;
        unansweredSince = null;
      } catch {
        unansweredSince ??= Date.now();
      }
    }
    show();
  }

  async function follow() {
    try {
      await refresh();
    } finally {
      if (data.live) {
        setTimeout(follow, POLL_MILLIS);
      }
    }
  }

  Object.entries(GRADES).forEach(([grade, meaning]) => add(byId("legend"), "span", meaning, grade));
  byId("span").onchange = () => choose({ span: byId("span").value });
  byId("group").onchange = () => {
    byId("group").blur();
    choose({ group: byId("group").value });
  };
  addEventListener("resize", show);
  addEventListener("hashchange", () => {
    readAddress();
    refresh();
  });
  readAddress();
  show();
  follow();
})();
