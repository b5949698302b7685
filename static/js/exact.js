// Arithmetic on fractions of BigInts, so that no amount passes through a float.
const PLACES = 8n; // kept of a quotient that never ends
const size = (n) => (n < 0n ? -n : n);
const OPERATORS = {
  "+": ([a, b], [c, d]) => (b === d ? [a + c, b] : [a * d + c * b, b * d]),
  "-": ([a, b], [c, d]) => [a * d - c * b, b * d],
  "*": ([a, b], [c, d]) => [a * c, b * d],
  "/": ([a, b], [c, d]) => {
    if (!c) throw new RangeError("It divides by zero");
    return c < 0n ? [-a * d, -b * c] : [a * d, b * c];
  },
};
const DIGITS = String.raw`(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+`;
const NUMBER = new RegExp(String.raw`^([-(]?)\$?(${DIGITS})(\)?)$`);

function fraction(digits) {
  const [whole, decimals = ""] = digits.replaceAll(",", "").split(".");
  return [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
}

// A cell's number, or null. A credit may be in brackets.
export function read(text) {
  const [, sign, digits, bracket] = NUMBER.exec(text.replace(/\s/g, "").replace("−", "-")) ?? [];
  if (!digits || (sign === "(") !== (bracket === ")")) return null;
  const [top, bottom] = fraction(digits);
  return [sign ? -top : top, bottom];
}

export function write([top, bottom]) {
  let places = 0n;
  while ((top * 10n ** places) % bottom && places < 30n) places++;
  if (places === 30n) places = PLACES;
  const scaled = (2n * size(top) * 10n ** places + bottom) / (2n * bottom);
  const digits = `${scaled}`.padStart(Number(places) + 1, "0");
  const point = digits.length - Number(places);
  return separated(`${top < 0n && scaled ? "-" : ""}${digits.slice(0, point)}${places ? "." : ""}${digits.slice(point)}`);
}

export const separated = (text) =>
  /^-?[1-9]\d*(\.\d+)?$/.test(text) ? text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")) : text;

export function sum(texts) {
  const numbers = texts.map(read).filter(Boolean);
  const most = numbers.reduce((found, [, bottom]) => (bottom > found ? bottom : found), 1n);
  return numbers.length ? write([numbers.reduce((total, [top, bottom]) => total + (top * most) / bottom, 0n), most]) : "";
}

// Such as 2000*1.03 or (1,200+300)/12 or 500*3%.
export function evaluate(formula) {
  const tokens = formula.replaceAll("$", "").match(new RegExp(`${DIGITS}|\\S`, "g")) ?? [];
  const fail = () => {
    throw new RangeError("It can have only numbers, + - * / % and brackets");
  };
  const chain = (signs, operand) => () => {
    let value = operand();
    while (signs.includes(tokens[0])) value = OPERATORS[tokens.shift()](value, operand());
    return value;
  };
  function factor() {
    const token = tokens.shift() ?? fail();
    if (token === "-" || token === "+") return OPERATORS[token]([0n, 1n], factor());
    const value = token === "(" ? expression() : /\d/.test(token) ? fraction(token) : fail();
    if (token === "(" && tokens.shift() !== ")") fail();
    return tokens[0] === "%" && tokens.shift() ? [value[0], value[1] * 100n] : value;
  }
  const expression = chain(["+", "-"], chain(["*", "/"], factor));
  const value = expression();
  return tokens.length ? fail() : write(value);
}

export const raised = (text, percent) =>
  read(text) ? write(OPERATORS["*"](read(text), OPERATORS["+"]([1n, 1n], [percent[0], percent[1] * 100n]))) : text;
