
// Draws points and hops from left to right. D3 lays out a spanning tree. Other hops then join columns that are next to
// each other, arc beside one column, or bow over the point that they bypass.
const drawGraph = (() => {
  "use strict";

  const LABEL_ROOM = 150;
  const LONGEST_NAME = 22;
  const LONGEST_NOTE = 30;
  const SMALLEST_SCALE = 0.7;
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

  /** Gives each point's centre by its name, and the sizes. Points stay where they are until one comes or goes, or a hop. */
  function layOut(points, hops, room, twoWay) {
    const shape = JSON.stringify([points.map((point) => point.name), hops.map(hopKey)]);
    if (forest.shape !== shape) {
      const skipping = bypasses(hops);
      forest = { shape, top: span(points, hops.filter((hop) => !skipping.has(hopKey(hop)))) };
    }
    const tree = d3.hierarchy(forest.top);
    const crowded = tree.leaves().length > 10;
    const width = 24 + d3.max(points, ({ name, note }) => Math.max(56, 8.4 * cut(name, LONGEST_NAME).length, 6 * cut(note, LONGEST_NOTE).length));
    const heights = new Map(points.map(({ name, note }) => [name, (crowded ? 20 : 30) + (note ? 12 : 0)]));
    const least = twoWay ? 46 : 0;
    const apart = (a, b) => Math.max(least, (heights.get(a.data.name) + heights.get(b.data.name)) / 2 + 4) + (crowded ? 0 : 22) + (a.parent === b.parent ? 0 : 8);
    const gap = Math.max(LABEL_ROOM + 40, Math.min(320, (room - 8 - tree.height * width) / Math.max(1, tree.height - 1)));
    d3.tree().nodeSize([1, width + gap]).separation(apart)(tree);
    const places = new Map(tree.descendants().slice(1).map((node) => [node.data.name, { x: node.y, y: node.x, parent: node.parent.data.name }]));
    return { places, width, heights, gap };
  }

  /** A hop's line, arrowhead and label. `shift` parts the two directions between the same points. */
  function route(hop, { places, width, gap }, shift) {
    const [from, to] = [places.get(hop.from), places.get(hop.to)];
    const head = (x, y, sign) => `M${x},${y}l${-sign * ARROW},-4.5v9z`;
    if (from.x === to.x) {
      const [x, down] = [from.x + width / 2, from.y < to.y];
      const [start, end] = down ? [from.y + 3, to.y - 3] : [from.y - 9, to.y + 9];
      const bulge = down ? 70 : 45;
      return {
        line: `M${x},${start}C${x + bulge},${start} ${x + bulge},${end} ${x + ARROW},${end}`,
        head: head(x, end, -1), x: x + 58, y: (from.y + to.y) / 2 + (shift ? (down ? -8 : 8) : 0), anchor: "start",
      };
    }
    const forward = from.x < to.x;
    const [left, right] = forward ? [from, to] : [to, from];
    const offset = forward ? -shift : shift;
    const [x0, y0, x1, y1] = [left.x + width / 2, left.y + offset, right.x - width / 2, right.y + offset];
    const [start, end] = forward ? [x0, x1 - ARROW] : [x0 + ARROW, x1];
    if (x1 - x0 > gap + 1) {
      const [bow, tip] = [Math.min(y0, y1) - (forward ? 75 : 50), forward ? y1 - 7 : y0 - 7];
      return {
        line: `M${start},${y0 - 7}C${start + 90},${bow} ${end - 90},${bow} ${end},${y1 - 7}`,
        head: forward ? head(x1, tip, 1) : head(x0, tip, -1), x: (x0 + x1) / 2, y: (y0 + y1 - 14) / 8 + 0.75 * bow - 9, anchor: "middle",
      };
    }
    // A hop of the tree ends in a level stretch, which has its label. Another is labelled a third of its way along.
    const inTree = right.parent === (forward ? hop.from : hop.to);
    const bend = inTree ? x1 - LABEL_ROOM : end;
    const middle = (start + bend) / 2;
    const [x, y, anchor] = inTree ? [x1 - 12, y1, "end"] : [x0 + gap / 3, y0 + (y1 - y0) / 5, "middle"];
    return {
      line: `M${start},${y0}C${middle},${y0} ${middle},${y1} ${bend},${y1}H${end}`,
      head: forward ? head(x1, y1, 1) : head(x0, y0, -1), x, y: y + (offset > 0 ? 10 : -9), anchor,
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
    const layout = layOut(points, hops, room, hops.some(isTwoWay));
    const [hopLayer, pointLayer] = svg.selectChildren("g").data([0, 1]).join("g").nodes().map((layer) => d3.select(layer));

    const routed = hops.map((hop) => ({ ...hop, ...route(hop, layout, isTwoWay(hop) ? 4 : 0) }));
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
      .attr("y", ({ name }) => -layout.heights.get(name) / 2).attr("height", ({ name }) => layout.heights.get(name));
    boxes.select(".name").attr("y", (point) => (point.note ? -7 : 0)).text((point) => cut(point.name, LONGEST_NAME));
    boxes.select(".note").attr("y", 8).text((point) => cut(point.note, LONGEST_NOTE));

    const box = element.getBBox();
    const [width, height] = [box.width + 8, box.height + 8];
    const scale = Math.max(SMALLEST_SCALE, Math.min(1, room / width));
    svg.attr("viewBox", [box.x - 4, box.y - 4, width, height]).attr("width", Math.floor(width * scale)).attr("height", Math.ceil(height * scale));
  };
})();
