
// Draws points and hops from left to right. D3 lays out a spanning tree. Other hops then join columns that are next to
// each other, arc beside one column, or bow over the point that they bypass.
const drawGraph = (() => {
  "use strict";

  const LABEL_ROOM = 150;
  const LONGEST_NAME = 22;
  const LONGEST_NOTE = 30;
  const SMALLEST_SCALE = 0.7;
  const LANE = 18;
  const ARROW = 8;

  const cut = (text, most) => ([...text].length > most ? [...text].slice(0, most - 1).join("") + "\u2026" : text);
  const byName = (a, b) => a.localeCompare(b, "en", { numeric: true });
  let forest = { shape: "" };

  /** The keys of the hops that skip a point which more packets pass, as they do while that point is silent. */
  function bypasses(hops) {
    const weights = new Map(hops.map((hop) => [hopKey(hop), hop.weight]));
    const leaving = d3.group(hops, (hop) => hop.from);
    const skips = (hop, first) => first.weight > hop.weight && weights.get(hopKey({ from: first.to, to: hop.to })) > hop.weight;
    return new Set(hops.filter((hop) => leaving.get(hop.from).some((first) => skips(hop, first))).map(hopKey));
  }

  /** Searches breadth first, from the points that send most beyond what they get. */
  function span(points, hops) {
    const nodes = new Map(points.map(({ name }) => [name, { name, surplus: 0, neighbours: new Set(), children: [] }]));
    for (const { from, to, weight } of hops) {
      nodes.get(from).neighbours.add(to);
      nodes.get(to).neighbours.add(from);
      nodes.get(from).surplus += weight;
      nodes.get(to).surplus -= weight;
    }
    const fed = new Set(hops.map((hop) => hop.to));
    const rank = (node) => (node.neighbours.size === 0 ? 2 : fed.has(node.name) ? 1 : 0);
    const top = { children: [] };
    const placed = new Set();
    for (const root of [...nodes.values()].sort((a, b) => rank(a) - rank(b) || b.surplus - a.surplus || byName(a.name, b.name))) {
      if (!placed.has(root.name)) {
        placed.add(root.name);
        top.children.push(root);
        const queue = [root];
        for (const node of queue) {
          node.children = [...node.neighbours].filter((name) => !placed.has(name)).sort(byName).map((name) => nodes.get(name));
          node.children.forEach((child) => placed.add(child.name));
          queue.push(...node.children);
        }
      }
    }
    return top;
  }

  /** Gives each point's centre and height by its name, and each hop's lane. Points stay put until one comes or goes, or a hop. */
  function layOut(points, hops, room) {
    const shape = JSON.stringify([points.map((point) => point.name), hops.map(hopKey)]);
    if (forest.shape !== shape) {
      const skipping = bypasses(hops);
      forest = { shape, top: span(points, hops.filter((hop) => !skipping.has(hopKey(hop)))) };
    }
    const tree = d3.hierarchy(forest.top);
    const places = new Map(tree.descendants().slice(1).map((node) => [node.data.name, node]));
    const ends = (hop) => d3.sort([places.get(hop.from), places.get(hop.to)], (node) => node.depth);
    // Each hop between two columns meets its right-hand point in a level lane of its own, which has its label.
    const bundles = d3.group(hops.filter((hop) => ends(hop)[1].depth - ends(hop)[0].depth === 1), (hop) => ends(hop)[1]);
    const crowded = tree.leaves().length > 10;
    for (const { name, note } of points) {
      const node = places.get(name);
      node.tall = Math.max((crowded ? 20 : 30) + (note ? 12 : 0), LANE * (bundles.get(node)?.length ?? 0));
    }
    const width = 24 + d3.max(points, ({ name, note }) => Math.max(56, 8.4 * cut(name, LONGEST_NAME).length, 6 * cut(note, LONGEST_NOTE).length));
    const gap = Math.max(LABEL_ROOM + 50, Math.min(320, (room - 8 - tree.height * width) / Math.max(1, tree.height - 1)));
    const apart = (a, b) => (a.tall + b.tall) / 2 + (crowded ? 4 : 26) + (a.parent === b.parent ? 0 : 8);
    // D3's trees grow downwards.
    d3.tree().nodeSize([1, width + gap]).separation(apart)(tree).each((node) => ([node.x, node.y] = [node.y, node.x]));
    const lanes = new Map();
    for (const [right, bundle] of bundles) {
      d3.sort(bundle, (hop) => ends(hop)[0].y, (hop) => (places.get(hop.to) === right ? 0 : 1))
        .forEach((hop, i) => lanes.set(hopKey(hop), right.y + LANE * (i - (bundle.length - 1) / 2)));
    }
    return { places, lanes, width };
  }

  /** A hop's line, its arrowhead, and the place of its label. */
  function route(hop, { places, lanes, width }, twoWay) {
    const [from, to] = [places.get(hop.from), places.get(hop.to)];
    const head = (x, y, sign) => `M${x},${y}l${-sign * ARROW},-4.5v9z`;
    if (from.depth === to.depth) {
      const [x, down] = [from.x + width / 2, from.y < to.y];
      const [start, end, bulge] = down ? [from.y + 3, to.y - 3, 70] : [from.y - 9, to.y + 9, 45];
      return {
        line: `M${x},${start}C${x + bulge},${start} ${x + bulge},${end} ${x + ARROW},${end}`,
        head: head(x, end, -1), x: x + 58, y: (from.y + to.y) / 2 + (twoWay ? (down ? -8 : 8) : 0), anchor: "start",
      };
    }
    const forward = from.depth < to.depth;
    const [left, right] = forward ? [from, to] : [to, from];
    const [x0, x1] = [left.x + width / 2, right.x - width / 2];
    const [start, end] = forward ? [x0, x1 - ARROW] : [x0 + ARROW, x1];
    const lane = lanes.get(hopKey(hop));
    if (lane === undefined) {
      const [y0, y1] = [left.y - left.tall / 2, right.y - right.tall / 2];
      const [near, far] = forward ? [left.x - 8, right.x + 8] : [left.x + 8, right.x - 8];
      const bow = Math.min(y0, y1) - (forward ? 72 : 44);
      return {
        line: `M${near},${y0}C${near},${bow} ${far},${bow} ${far},${y1}`,
        head: `M${forward ? [far, y1] : [near, y0]}l-4.5,${-ARROW}h9z`,
        x: (near + far) / 2, y: (y0 + y1) / 8 + 0.75 * bow - 9, anchor: "middle",
      };
    }
    const y0 = left.y + (twoWay ? (forward ? -LANE : LANE) / 2 : 0);
    const [bend, middle] = [x1 - LABEL_ROOM, (start + x1 - LABEL_ROOM) / 2];
    return {
      line: `M${start},${y0}C${middle},${y0} ${middle},${lane} ${bend},${lane}H${end}`,
      head: forward ? head(x1, lane, 1) : head(x0, y0, -1), x: x1 - 12, y: lane - 9, anchor: "end",
    };
  }

  /**
   * Points have a name, a note, a look and a title; hops have from, to, a weight, a grade, a label, a title, and
   * whether they are chosen. `choose` is called with a hop.
   */
  return (element, points, hops, choose) => {
    const svg = d3.select(element);
    if (points.length === 0) {
      svg.attr("height", 0).selectChildren().remove();
      return;
    }
    const keys = new Set(hops.map(hopKey));
    const isTwoWay = (hop) => keys.has(hopKey({ from: hop.to, to: hop.from }));
    const room = element.parentElement.clientWidth;
    const layout = layOut(points, hops, room);
    const [hopLayer, pointLayer] = svg.selectChildren("g").data([0, 1]).join("g").nodes().map((layer) => d3.select(layer));

    const routed = hops.map((hop) => ({ ...hop, ...route(hop, layout, isTwoWay(hop)) }));
    // What is wrong is drawn last, on top.
    routed.sort((a, b) => (a.grade === "fast" ? 0 : 1) - (b.grade === "fast" ? 0 : 1));
    const lines = hopLayer.selectChildren().data(routed, hopKey).join((enter) => {
      const hop = enter.append("g").attr("tabindex", 0).attr("role", "button");
      hop.append("title");
      ["halo", "line", "head"].forEach((part) => hop.append("path").attr("class", part));
      hop.append("text");
      return hop;
    });
    lines.attr("class", (hop) => `hop pick ${hop.grade}`).classed("chosen", (hop) => hop.chosen)
      .on("click", (_, hop) => choose(hop)).on("keydown", (event, hop) => event.key === "Enter" && choose(hop));
    lines.select("title").text((hop) => hop.title);
    lines.select(".halo").attr("d", (hop) => hop.line);
    lines.select(".line").attr("d", (hop) => hop.line);
    lines.select(".head").attr("d", (hop) => hop.head);
    lines.select("text").attr("x", (hop) => hop.x).attr("y", (hop) => hop.y).style("text-anchor", (hop) => hop.anchor).text((hop) => hop.label);

    const boxes = pointLayer.selectChildren().data(points, (point) => point.name).join((enter) => {
      const point = enter.append("g");
      point.append("title");
      point.append("rect").attr("rx", 6);
      ["name", "note"].forEach((part) => point.append("text").attr("class", part));
      return point;
    });
    boxes.attr("class", (point) => `point ${point.look}`)
      .attr("transform", ({ name }) => `translate(${layout.places.get(name).x},${layout.places.get(name).y})`);
    boxes.select("title").text((point) => point.title);
    boxes.select("rect").attr("x", -layout.width / 2).attr("width", layout.width)
      .attr("y", ({ name }) => -layout.places.get(name).tall / 2).attr("height", ({ name }) => layout.places.get(name).tall);
    boxes.select(".name").attr("y", (point) => (point.note ? -7 : 0)).text((point) => cut(point.name, LONGEST_NAME));
    boxes.select(".note").attr("y", 8).text((point) => cut(point.note, LONGEST_NOTE));

    const box = element.getBBox();
    const [width, height] = [box.width + 8, box.height + 8];
    const scale = Math.max(SMALLEST_SCALE, Math.min(1, room / width));
    svg.attr("viewBox", [box.x - 4, box.y - 4, width, height]).attr("width", Math.floor(width * scale)).attr("height", Math.ceil(height * scale));
  };
})();
