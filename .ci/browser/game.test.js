// Compares the script's opponent with a minimax over single edges, which knows only the rules.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as script from "../../src/boards/playable/play.mjs";

/** @typedef {import("../../src/boards/playable/play.mjs").Game} Game */

/** The minimax visits every subset of the missing edges, so it starts with at most this many. */
const MOST_EDGES = 15;

let state = 1;
/**
 * Returns a number below the bound, from a fixed Lehmer sequence.
 * @param {number} bound
 */
function random(bound) {
  state = (state * 48271) % 2147483647;
  return state % bound;
}

/**
 * Makes a random input. Each dot gets one of two colours, and an edge is missing where its dots
 * differ. A box then has 0, 2 or 4 missing edges, and no dot may change so that one has 4.
 * @param {number} rows
 * @param {number} cols
 */
function randomInput(rows, cols) {
  const dots = Array.from({ length: rows + 1 }, () => Array(cols + 1).fill(false));
  /** @type {(line: boolean[], other: boolean[]) => string} */
  const digits = (line, other) => other.map((dot, col) => (dot === line[col] ? 1 : 0)).join("");
  const across = () => dots.map((line) => digits(line, line.slice(1)));
  const down = () => dots.slice(1).map((line, row) => digits(line, dots[row]));
  for (let step = 0; step < 6 * rows * cols; step++) {
    const [row, col] = [random(rows + 1), random(cols + 1)];
    dots[row][col] = !dots[row][col];
    const [h, v] = [across(), down()];
    const hasFour = v.some((line, i) =>
      [...h[i]].some((top, j) => top + h[i + 1][j] + line[j] + line[j + 1] === "0000"),
    );
    if (hasFour) dots[row][col] = !dots[row][col];
  }
  return [rows, cols, ...across(), ...down()].join(" ");
}

/**
 * Returns the mover's margin after each legal move, over the boxes that are left, by trying every
 * order of the missing edges.
 * @param {Game} game
 */
function minimax({ grid: { rows, cols }, missing }) {
  const edges = [...missing.keys()].filter((edge) => missing[edge]);
  /** @type {number[]} For each box, the set of its missing edges as bits. */
  const boxes = [];
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) {
      const [top, left] = [row * cols + col, (rows + 1) * cols + row * (cols + 1) + col];
      const own = [top, top + cols, left, left + 1].filter((edge) => missing[edge]);
      boxes.push(own.reduce((bits, edge) => bits | (1 << edges.indexOf(edge)), 0));
    }
  }
  const bordering = edges.map((_, index) => boxes.filter((bits) => bits & (1 << index)));
  const best = new Int8Array(1 << edges.length);
  /** @type {(left: number, index: number) => number} */
  const margin = (left, index) => {
    const rest = left ^ (1 << index);
    const taken = bordering[index].filter((bits) => (bits & rest) === 0).length;
    return taken > 0 ? taken + best[rest] : 0 - best[rest];
  };
  for (let left = 1; left < best.length; left++) {
    best[left] = -128;
    for (let index = 0; index < edges.length; index++) {
      if (left & (1 << index)) best[left] = Math.max(best[left], margin(left, index));
    }
  }
  return new Map(edges.map((edge, index) => [edge, margin(best.length - 1, index)]));
}

/**
 * Counts the boxes that one move can take. A component has at most two, so three or more mean that
 * several components are open.
 * @param {Game} game
 */
function boxesOnOffer({ grid, missing }) {
  return grid.sides.filter((four) => four.filter((edge) => missing[edge]).length === 1).length;
}

/**
 * Plays random moves on a random board, and returns the positions that are small enough for the
 * minimax. Half of the games take the boxes on offer first, so that whole components stay closed.
 */
function randomPositions() {
  let game = script.newGame(randomInput(3 + random(3), 3 + random(3)));
  const isTidy = random(2) === 0;
  const positions = [];
  for (let moves = script.legalMoves(game); moves.length > 0; moves = script.legalMoves(game)) {
    if (moves.length <= MOST_EDGES) positions.push(game);
    const captures = moves.filter((edge) => script.play(game, edge).mover === game.mover);
    const choices = isTidy && captures.length > 0 ? captures : moves;
    game = script.play(game, choices[random(choices.length)]);
  }
  return positions;
}

test("the value, the worth of each move and the opponent's turn agree with the minimax", () => {
  const seen = { closed: 0, severalOpen: 0, handedBack: 0 };
  for (const game of Array.from({ length: 400 }, randomPositions).flat()) {
    const margins = minimax(game);
    const best = Math.max(...margins.values());
    const lead = script.score(game, script.READER) - script.score(game, script.OPPONENT);
    const sign = game.mover === script.READER ? 1 : -1;
    const shown = `${game.grid.rows} x ${game.grid.cols}, missing ${script.legalMoves(game)}`;

    assert.equal(script.value(game), best, shown);
    for (const [edge, margin] of margins) {
      assert.equal(script.outcome(script.play(game, edge)), lead + sign * margin, shown);
    }
    const after = script.playBestTurn(game);
    assert.equal(margins.get(after.moves[game.moves.length].edge), best, shown);
    assert.ok(after.mover !== game.mover || script.legalMoves(after).length === 0, shown);

    if (boxesOnOffer(game) === 0) seen.closed += 1;
    if (boxesOnOffer(game) >= 3) seen.severalOpen += 1;
    if (boxesOnOffer(game) >= 3 && boxesOnOffer(after) > 0) seen.handedBack += 1;
  }
  // The games must reach the cases that are hard to get right.
  assert.ok(
    Object.values(seen).every((count) => count >= 200),
    JSON.stringify(seen),
  );
});

test("the samples have their published answers", () => {
  const first = "3 3 000 111 011 110 1010 1000 1001";
  const second = "5 5 00100 10100 11010 00100 01000 11100 011111 001011 101011 110111 100111";
  assert.equal(script.value(script.newGame(first)), -5);
  assert.equal(script.value(script.newGame(second)), 6);
});

test("perfect play on both sides ends with the value of the start", () => {
  for (const size of [3, 7, 12, 20]) {
    const start = script.newGame(randomInput(size, size));
    let game = start;
    while (script.legalMoves(game).length > 0) game = script.playBestTurn(game);
    const margin = script.score(game, script.READER) - script.score(game, script.OPPONENT);
    assert.equal(margin, script.value(start));
  }
});
