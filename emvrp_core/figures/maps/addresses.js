// Draws what addresses.py describes. Text only ever goes through textContent.
window.emvrp.addresses = (group, { pins, houses, streets }) => {
  const text = (className, textContent) =>
    Object.assign(document.createElement("div"), { className, textContent });
  const aside = { offset: [12, 0] };
  const dot = (at, name, style) => {
    const mark = L.circleMarker(at, { weight: 0, bubblingMouseEvents: false, ...style });
    // Streamlit hears of clicks on the map, so a house reports its own exact position as one.
    mark.on("click", () => group._map.fire("click", { latlng: L.latLng(at) }));
    mark.bindTooltip(() => text("tip", name)).addTo(group);
  };
  for (const [at, name] of streets) dot(at, name, { radius: 9, fillOpacity: 0 });
  for (const [at, name] of houses) {
    dot(at, name, { radius: 3.5, fillColor: "#7d8b8f", fillOpacity: 0.8, className: "house" });
  }
  for (const { at, mark, colour, name } of pins) {
    const html = text("pin", mark);
    html.style.setProperty("--colour", colour);
    const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
    L.marker(at, { icon, keyboard: false }).bindTooltip(() => text("tip", name), aside).addTo(group);
  }
  document.querySelector(".legend").style.display = "none";
};
