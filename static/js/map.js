// Draws templates/cpas/_map.html. Names reach the page only as text nodes.
"use strict";

async function fetchJson(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  return response.json();
}

function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

function card(...lines) {
  const box = document.createElement("div");
  for (const line of lines) box.appendChild(document.createElement("div")).append(line);
  return box;
}

function drawCpas(map, figure, data, colour) {
  const counts = {};
  const radius = data.cpas.length > 200 ? 4 : 6;
  const closeUp = "matches" in figure.dataset;
  const isFocus = ([id]) => id === data.focus?.id;
  const layer = (cpa) => 2 * isFocus(cpa) + (cpa[3] === "included");
  for (const cpa of data.cpas.toSorted((a, b) => layer(a) - layer(b))) {
    const [id, reference, name, state, ...point] = cpa;
    const [label, tone] = data.states[state];
    const size = isFocus(cpa) ? 9 : radius;
    counts[state] = (counts[state] ?? 0) + 1;
    const marker = L.circleMarker(point, { radius: size, color: "#fff", weight: 1, fillColor: colour[tone], fillOpacity: 1 })
      .bindPopup(() => card(element("a", reference, { href: data.link.replace("/0/", `/${id}/`) }), name, label))
      .addTo(map);
    if (isFocus(cpa) && !closeUp) marker.bindTooltip(card(reference), { permanent: true, direction: "top", offset: [0, -8] });
  }
  if (closeUp) return;
  for (const [state, [label, tone]] of Object.entries(data.states).filter(([state]) => counts[state])) {
    const count = counts[state].toLocaleString(document.documentElement.lang);
    const key = element("span", `${label} (${count})`, { className: "key" });
    key.style.setProperty("--tone", colour[tone]);
    figure.querySelector("figcaption").append(key);
  }
}

function drawMatches(map, focus, colour) {
  const markers = new Map();
  for (const match of focus.matches.toReversed()) {
    const line = { color: colour[match.tone], weight: 2, interactive: false };
    L.polyline([focus.point, match.point], line).addTo(map);
    if (match.boundary.length) L.polygon(match.boundary, line).addTo(map);
    const marker = L.circleMarker(match.point, { radius: 12, color: colour[match.tone], weight: 3, fillOpacity: 0.1 })
      .bindPopup(card(element("strong", match.label), match.title, match.distance))
      .addTo(map);
    markers.set(String(match.id), marker);
  }
  // One label for each spot, that of its best match.
  const labelled = [];
  for (const match of focus.matches) {
    if (labelled.some((point) => map.distance(point, match.point) < 150)) continue;
    labelled.push(match.point);
    const direction = match.point[0] < focus.point[0] ? "bottom" : "top";
    const options = { permanent: true, direction, offset: [0, direction === "top" ? -10 : 10] };
    markers.get(String(match.id)).bindTooltip(card(`${match.label} · ${match.distance}`), options);
  }
  for (const button of document.querySelectorAll("[data-show-match]")) {
    button.addEventListener("click", () => {
      const marker = markers.get(button.dataset.showMatch);
      map.fitBounds(L.latLng(focus.point).toBounds(2400).extend(marker.getLatLng()).pad(0.2), { animate: false });
      marker.openPopup();
      map.getContainer().scrollIntoView({ block: "nearest" });
    });
  }
}

function firstView(figure, { focus, boundary, cpas }) {
  if (!focus) return cpas.reduce((bounds, cpa) => bounds.extend(cpa.slice(4)), L.latLngBounds(boundary)).pad(0.03);
  const here = L.latLng(focus.point);
  if (!("matches" in figure.dataset)) return here.toBounds(700_000);
  const near = focus.matches.map((match) => match.point).filter((point) => here.distanceTo(point) < 30_000);
  return [...near, ...focus.boundary].reduce((bounds, point) => bounds.extend(point), here.toBounds(2000)).pad(0.2);
}

async function drawMap(figure) {
  const data = await fetchJson(figure.dataset.map);
  const style = getComputedStyle(figure);
  const tones = ["good", "busy", "warn", "bad", "plain", "new", "land", "coast"];
  const colour = Object.fromEntries(tones.map((tone) => [tone, style.getPropertyValue(`--${tone}`)]));
  const map = L.map(figure.querySelector(".map-view"), {
    renderer: L.canvas({ tolerance: 4 }),
    maxBounds: data.extent,
    minZoom: 2,
    maxZoom: 17,
    zoomSnap: 0.25,
    zoomControl: false,
    scrollWheelZoom: false,
  });
  map.fitBounds(firstView(figure, data));
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  map.attributionControl.setPrefix(false).addAttribution(data.words.credit);
  L.control.zoom({ zoomInTitle: data.words.in, zoomOutTitle: data.words.out }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);

  const dashed = { color: colour.good, weight: 1, dashArray: "5 4", fill: false, interactive: false };
  L.rectangle(data.boundary, dashed).addTo(map);
  if (data.focus) L.circle(data.focus.point, { ...dashed, radius: 1000 }).addTo(map);
  if (data.focus?.boundary.length) L.polygon(data.focus.boundary, { ...dashed, dashArray: null, fill: true }).addTo(map);
  drawCpas(map, figure, data, colour);
  if ("matches" in figure.dataset) drawMatches(map, data.focus, colour);

  const land = { color: colour.coast, weight: 0.7, fillColor: colour.land, fillOpacity: 1, interactive: false };
  const rings = await fetchJson(data.land);
  L.polygon(rings.map((ring) => [ring]), { ...land, fillRule: "nonzero" }).addTo(map).bringToBack();
  figure.dataset.drawn = "";
}

for (const figure of document.querySelectorAll("[data-map]")) {
  drawMap(figure).catch(() => (figure.querySelector(".empty").hidden = false));
}
