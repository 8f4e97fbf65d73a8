// Draws what layer.py and backdrop.py describe. Users' text only ever goes through textContent.
window.emvrp = (() => {
  const MOST_NUMBERS = 220; // with more in view, stops are dots
  const FEW_STOPS = 40;
  const PIN_SPACING = 15; // in pixels, as are the lengths below
  const ARROW_SPACING = 220;
  const SHORTEST_ARROWED_LEG = 38;
  const STREET_WIDTHS = [2.8, 2.1, 1.5, 1.1];
  const KEYS = { open: "Stop", late: "Late", unserved: "Not served", depot: "Depot", break: "Break" };
  const SOLID = { fillOpacity: 1, fillRule: "nonzero", smoothFactor: 0 };
  const views = new WeakMap();

  function element(className, text = "", ...children) {
    const node = Object.assign(document.createElement("div"), { className, textContent: text });
    node.append(...children);
    return node;
  }

  function withTip(layer, lines, options) {
    const tip = () => element("tip", "", ...lines.map((line) => element("", line)));
    return layer.bindTooltip(tip, { opacity: 1, ...options });
  }

  function prepare(map, { geographic, bounds, tiles, credits, streets }) {
    const legend = element("legend");
    const hint = element("hint", "Zoom in, or focus on a vehicle, to see the order of stops");
    const view = { whole: bounds, bounds, legend, hint, geographic, focus: null, moved: false };
    views.set(map, view);
    const box = map.getContainer();
    box.append(legend, hint);
    hint.hidden = true;
    L.DomEvent.disableClickPropagation(legend).disableScrollPropagation(legend);
    map.attributionControl.setPrefix(false).setPosition("topright");
    credits.forEach((credit) => map.attributionControl.addAttribution(credit));
    if (tiles) L.tileLayer(tiles, { maxZoom: 19, referrerPolicy: "origin" }).addTo(map);
    if (geographic) L.control.scale({ imperial: false, position: "topright" }).addTo(map);
    // Stops lie over depots, and both over the depots' names.
    map.createPane("names").style.zIndex = 450;
    map.createPane("dots").style.zIndex = 550;
    map.createPane("depots").style.zIndex = 500;
    fit(map);
    drawStreets(map, streets);
    addFitButton(map);

    map.on("mousedown", () => map.scrollWheelZoom.enable());
    map.on("mouseout", () => map.scrollWheelZoom.disable());
    for (const gesture of ["pointerdown", "keydown"]) {
      box.addEventListener(gesture, () => (view.moved = true), true);
    }
    // A map can start hidden, or before its style sheet applies.
    const resized = new ResizeObserver(() => {
      map.invalidateSize({ animate: false });
      if (!view.moved) fit(map);
    });
    resized.observe(box);
    resized.observe(legend);
  }

  function fit(map) {
    const { bounds, legend, geographic } = views.get(map);
    const area = L.latLngBounds(bounds);
    const isPoint = area.getSouthWest().equals(area.getNorthEast(), 0);
    if (isPoint || map.getSize().x < 100) {
      map.setView(area.getCenter(), geographic ? 14 : 3, { animate: false });
      return;
    }
    const below = Math.min(legend.offsetHeight, 90);
    map.fitBounds(area, {
      paddingTopLeft: [44, 26],
      paddingBottomRight: [34, 22 + below],
      maxZoom: geographic ? 17 : 40,
      animate: false,
    });
  }

  function addFitButton(map) {
    const button = L.DomUtil.create("a", "fit", map.zoomControl.getContainer());
    Object.assign(button, { href: "#", title: "Fit to the stops", role: "button" });
    L.DomEvent.disableClickPropagation(button).on(button, "click", (event) => {
      event.preventDefault();
      views.get(map).moved = false;
      fit(map);
    });
  }

  function drawStreets(map, streets) {
    map.createPane("streets").style.zIndex = 150;
    for (const { rank, lines } of [...streets].reverse()) {
      L.polyline(L.GeoJSON.coordsToLatLngs(lines, 1), {
        pane: "streets",
        className: "street",
        color: rank < 2 ? "#aab4af" : "#c0c8c3",
        weight: STREET_WIDTHS[rank],
        interactive: false,
      }).addTo(map);
    }
  }

  function draw(group, content) {
    const details = L.layerGroup(); // arrows and stops, which depend on the zoom
    let map;
    const refresh = () => drawDetails(map, details.clearLayers(), content);
    group.on("add", () => {
      map = group._map;
      const lines = content.routes.map((route) => drawRoute(group, route, content.routes.length));
      content.depots.forEach((depot) => group.addLayer(pin(depot, "", { pane: "depots" })));
      const ring = { radius: 15, color: "#e08a00", weight: 3, className: "ring", interactive: false };
      content.rings.forEach((at) => group.addLayer(L.circleMarker(at, ring)));
      drawLegend(map, content, lines);
      followFocus(map, content);
      details.addTo(map);
      refresh();
      map.on("moveend", refresh);
    });
    group.on("remove", () => map.off("moveend", refresh).removeLayer(details));
  }

  function followFocus(map, { focus, routes }) {
    const view = views.get(map);
    if (focus === view.focus && (focus === null || view.moved)) return;
    const points = focus === null ? [] : routes.flatMap((route) => route.legs.flat());
    Object.assign(view, { focus, moved: false, bounds: points.length ? points : view.whole });
    fit(map);
  }

  function drawRoute(group, { legs, toDepot, colour, tip }, routeCount) {
    const style = { color: colour, weight: routeCount > 20 ? 1.6 : 2.6, opacity: 0.85 };
    return [
      L.polyline(legs.filter((_, i) => !toDepot[i]), { ...style, className: "route" }),
      L.polyline(legs.filter((_, i) => toDepot[i]), { ...style, className: "to-depot", dashArray: "2 6" }),
    ].map((line) => withTip(line, tip, { sticky: true }).addTo(group));
  }

  function drawDetails(map, details, { routes, stops, depots, breaks }) {
    const inView = map.getBounds().pad(0.05);
    for (const { legs, colour } of routes) {
      const arrows = legs.flatMap((leg) => arrowsAlong(map, leg, inView)).map((arrow) => [arrow]);
      const style = { color: colour, weight: 0.8, className: "arrows", interactive: false };
      if (arrows.length) L.polygon(arrows, { ...SOLID, ...style }).addTo(details);
    }
    const visible = stops.filter((stop) => inView.contains(stop.at));
    const numbered = withRoomForNumbers(map, visible.filter((stop) => stop.order));
    views.get(map).hint.hidden = numbered.size > 0 || !visible.some((stop) => stop.order);
    for (const stop of visible) {
      // Streamlit hears of clicks on the map, so a stop reports its own exact position as one.
      stopSymbol(map, stop, numbered.has(stop), visible.length)
        .on("click", () => map.fire("click", { latlng: L.latLng(stop.at) }))
        .addTo(details);
    }
    if (numbered.size) breaks.forEach((rest) => pin(rest, "", { zIndexOffset: -500 }).addTo(details));
    const taken = [...visible, ...depots].map((place) => map.project(place.at));
    depots.forEach((depot) => depotName(map, depot, taken).addTo(details));
  }

  // On the side of the depot where it meets the fewest of the points that are `taken`.
  function depotName(map, { at, text }, taken) {
    const centre = map.project(at);
    const half = L.point(3.6 * text.length + 4, 8);
    const sides = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];
    const spots = sides.map(([x, y]) => centre.add([x * (half.x + (y ? 4 : 10)), y * (half.y + 10)]));
    const meets = (spot) => taken.filter((point) =>
      Math.abs(point.x - spot.x) < half.x + 9 && Math.abs(point.y - spot.y) < half.y + 9).length;
    const inView = (spot) => map.getPixelBounds().contains(L.bounds(spot.subtract(half), spot.add(half)));
    const crowding = spots.map((spot) => meets(spot) + (inView(spot) ? 0 : 100));
    const spot = spots[crowding.indexOf(Math.min(...crowding))];
    taken.push(spot);
    const icon = L.divIcon({ html: element("depot-name", text), className: "", iconSize: [0, 0] });
    return L.marker(map.unproject(spot), { icon, pane: "names", interactive: false, keyboard: false });
  }

  // The stops whose numbers would not cover each other, late ones first; none if most would.
  function withRoomForNumbers(map, stops) {
    if (stops.length > MOST_NUMBERS) return new Set();
    const placed = new Map();
    for (const stop of stops.sort((a, b) => (b.kind === "late") - (a.kind === "late"))) {
      const point = map.project(stop.at);
      const isFree = [...placed.values()].every((other) => point.distanceTo(other) >= PIN_SPACING);
      if (isFree) placed.set(stop, point);
    }
    return new Set(stops.length <= FEW_STOPS || 2 * placed.size >= stops.length ? placed.keys() : []);
  }

  function stopSymbol(map, stop, isNumbered, count) {
    if (stop.kind === "unserved") return pin(stop, "×", { zIndexOffset: 800 }, count > MOST_NUMBERS ? "small" : "");
    if (isNumbered) return pin(stop, stop.order, { zIndexOffset: stop.kind === "late" ? 500 : 0 });
    return dot(map, stop, count);
  }

  function arrowsAlong(map, leg, inView) {
    const points = leg.map((place) => map.project(place));
    const steps = points.slice(1).map((point, i) => point.distanceTo(points[i]));
    const length = steps.reduce((sum, step) => sum + step, 0);
    if (length < SHORTEST_ARROWED_LEG) return [];
    const spacing = length / Math.min(200, Math.ceil(length / ARROW_SPACING));
    const arrows = [];
    let ahead = 0.56 * spacing; // off centre, or the ways there and back would share a spot
    steps.forEach((step, i) => {
      for (; ahead < step; ahead += spacing) {
        const along = points[i + 1].subtract(points[i]).divideBy(step);
        const centre = points[i].add(along.multiplyBy(ahead));
        const corner = ([forward, aside]) =>
          map.unproject(centre.add([along.x * forward - along.y * aside, along.y * forward + along.x * aside]));
        if (inView.contains(corner([0, 0]))) arrows.push([[5, 0], [-4, 4], [-4, -4]].map(corner));
      }
      ahead -= step;
    });
    return arrows;
  }

  function pin({ at, kind, colour, tip }, text, options, extraClass = "") {
    const html = element(`pin ${kind} ${extraClass}`, text);
    if (colour) html.style.setProperty("--colour", colour);
    const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
    return withTip(L.marker(at, { icon, keyboard: false, ...options }), tip, { offset: [10, 0] });
  }

  function dot(map, { at, kind, colour, tip }, count) {
    const radius = count > 1200 ? 2.4 : count > 150 || kind !== "open" ? 3.4 : 5.5;
    const fillColor = colour ?? (kind === "faint" ? "#b9c2c0" : "#0f6b63");
    const style = { ...SOLID, fillColor, pane: "dots", className: `dot ${kind}`, bubblingMouseEvents: false };
    if (kind !== "late") {
      return withTip(L.circleMarker(at, { ...style, radius, color: "#fff", weight: 0.8 }), tip);
    }
    const corners = [[0, 1], [1, 0], [0, -1], [-1, 0]].map((direction) =>
      map.unproject(map.project(at).add(L.point(direction).multiplyBy(radius + 1.6))));
    return withTip(L.polygon(corners, { ...style, color: "#c62828", weight: 1.3 }), tip);
  }

  function drawLegend(map, { routes, stops, breaks }, lines) {
    const kinds = new Set(["depot", ...[...stops, ...breaks].map((place) => place.kind)]);
    const keys = Object.keys(KEYS).filter((kind) => kinds.has(kind)).map((kind) =>
      element("key", "", element(`pin small ${kind}`, kind === "unserved" ? "×" : ""), KEYS[kind]));
    if (routes.some((route) => route.toDepot.includes(true))) {
      const reloads = routes.some((route) => route.reloads);
      keys.push(element("key", "", element("swatch dotted"), reloads ? "To reload or end" : "To end depot"));
    }
    const spotlight = (chosen) => lines.forEach((parts, number) => parts.forEach((part) =>
      part.setStyle({ opacity: chosen === null ? 0.85 : number === chosen ? 1 : 0.1 })));
    const vehicles = routes.map(({ name, colour, tip }, number) => {
      const key = element("key vehicle", "", element("swatch"), name);
      key.style.setProperty("--colour", colour);
      key.title = tip.join("\n");
      key.onmouseenter = () => spotlight(number);
      key.onmouseleave = () => spotlight(null);
      return key;
    });
    views.get(map).legend.replaceChildren(...keys, ...vehicles);
  }

  return { prepare, draw };
})();
